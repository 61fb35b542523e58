// Paints a scene, given in pixels, with JSXGraph. The stylesheet chooses every colour.

import JXG from "../../vendor/jsxgraph.js";

// From the bottom up. Each is one curve, broken between its paths.
const LAYERS = [
  ...["lit-area", "lit-line", "section", "curve", "trail", "brace", "gauge"],
  ...["hidden", "stroke", "added", "lit-edge", "sign"],
];
const INERT = { fixed: true, highlight: false, withLabel: false, name: "", tabindex: null };
const FONT_SIZES = { name: 19, value: 15 };

export class Board {
  #dots = [];
  #texts = [];
  #ruler = document.createElement("canvas").getContext("2d");

  constructor(element) {
    this.element = element;
    this.board = JXG.JSXGraph.initBoard(element, {
      renderer: "svg",
      registerEvents: false,
      resize: { enabled: false },
      showCopyright: false,
      showInfobox: false,
      showNavigation: false,
    });
    element.removeAttribute("tabindex");
    this.curves = LAYERS.map((cssClass) =>
      this.board.create("curve", [[], []], { ...INERT, cssClass }),
    );
    this.font = getComputedStyle(element).fontFamily;
  }

  resize([width, height]) {
    this.board.resizeContainer(width, height, true, true);
    this.board.setBoundingBox([0, 0, width, -height], false);
  }

  /** Half the width and height of a label. */
  measure = (text, kind) => {
    this.#ruler.font = `${kind === "name" ? "italic " : ""}${FONT_SIZES[kind]}px ${this.font}`;
    return [this.#ruler.measureText(text).width / 2 + 1, FONT_SIZES[kind] * 0.42];
  };

  /** `layers` maps a layer to its paths; dots are {place, style} and labels add {text, kind}. */
  paint({ layers, dots, labels }) {
    this.board.suspendUpdate();
    this.curves.forEach((curve, i) => {
      const spots = (layers[LAYERS[i]] ?? []).flatMap((path) => [...path, [NaN, NaN]]);
      curve.dataX = spots.map(([x]) => x);
      curve.dataY = spots.map(([, y]) => -y);
    });
    this.#show(this.#dots, dots, ({ style }) =>
      this.board.create("point", [0, 0], { ...INERT, size: 3, cssClass: style }),
    );
    this.#show(this.#texts, labels, ({ text, kind, style }) =>
      // A function, `parse: false` and `display: "internal"` keep the text from being code.
      this.board.create("text", [0, 0, () => text], {
        ...INERT,
        parse: false,
        display: "internal",
        cssClass: style,
        cssDefaultStyle: "",
        fontSize: FONT_SIZES[kind],
        anchorX: "middle",
        anchorY: "middle",
      }),
    );
    this.board.unsuspendUpdate();
  }

  /** Move the elements that are still wanted, and make or remove the rest. */
  #show(shown, wanted, create) {
    for (const { element } of shown.splice(wanted.length)) this.board.removeObject(element);
    wanted.forEach((item, i) => {
      const key = `${item.style} ${item.text}`;
      if (shown[i]?.key !== key) {
        if (shown[i]) this.board.removeObject(shown[i].element);
        shown[i] = { key, element: create(item) };
      }
      shown[i].element.setPositionDirectly(JXG.COORDS_BY_USER, [item.place[0], -item.place[1]]);
    });
  }
}
