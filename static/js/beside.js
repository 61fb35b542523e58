// What stands beside the lines: a figure, or for algebra the markup that the server has drawn.

import { Figure } from "./figure/figure.js";

class Panel {
  show({ panel }) {
    // A proof shown for comparison brings no panel of its own.
    if (panel !== undefined) document.querySelector("#panel").innerHTML = panel;
  }

  light() {}

  showCounterexample() {}
}

export function beside(root, options) {
  const pane = root.querySelector(".figure-pane");
  return pane ? new Figure(pane, options) : new Panel();
}
