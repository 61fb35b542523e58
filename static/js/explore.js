// The Explore page: its figure, the lighting of each fact, and the box for givens.

import { announce } from "./announcer.js";
import { insert, symbolRow } from "./composer.js";
import { Figure } from "./figure/figure.js";
import { connectLighting } from "./lighting.js";

const find = (selector) => document.querySelector(selector);
const box = find("#givens");

if (find("#drawing")) {
  const figure = new Figure(find(".figure-pane"), {
    announce,
    onPick: (name, byMouse) => (box ? insert(box, name, byMouse) : figure.light([["point", name]])),
  });
  figure.show(JSON.parse(find("#drawing").textContent));
  connectLighting(find(".workspace"), (parts) => figure.light(parts));
}

if (box) {
  symbolRow(find("#symbols"), box);
  box.setSelectionRange(box.value.length, box.value.length);
  // Not maxlength, which would cut a paste short without a word.
  box.addEventListener("input", () =>
    box.setCustomValidity(box.value.length > box.dataset.longest ? box.dataset.tooLong : ""),
  );
  box.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
    if (key === "Enter" && (ctrlKey || metaKey)) box.form.requestSubmit();
  });
  box.form.addEventListener("submit", () => {
    // Asking again for the address already shown only scrolls, and no new page will come.
    const asked = `?${new URLSearchParams({ givens: box.value.replaceAll("\n", "\r\n") })}`;
    if (asked === location.search) {
      if (find("#found")) return;
      setTimeout(() => location.reload());
    }
    box.form.toggleAttribute("data-waiting", true);
    announce(find(".meanwhile").textContent);
  });
  addEventListener("pageshow", () => box.form.removeAttribute("data-waiting"));
}
