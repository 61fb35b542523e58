// The tools of a construction. Each use of one writes a line of the attempt.

import { crossings, nearestOn } from "./figure/curves.js";
import { distance } from "./figure/plane.js";
import { Tools } from "./tools.js";

const REACH = 12; // pixels within which a click means a curve

export class Drafting {
  /** `write(text, isWhole)` is given a line, which may still need a number to be typed in. */
  constructor(element, figure, write) {
    Object.assign(this, { element, figure, write });
    this.spots = figure.stage.querySelector(".crossings");
    this.tools = new Tools(element, {
      taken: () => [],
      light: (names) => figure.light(names.map((name) => ["point", name])),
      prompt: (text) => {
        element.querySelector("output").value = text;
        figure.hold(this.tools.isActive);
      },
      write: (text, kind) => write(text, kind !== "measure"),
    });
    element.querySelector("[data-done]").addEventListener("click", () => write("Done", true));
    figure.stage.addEventListener("click", (event) => this.#click(event));
    figure.onRedraw = () => this.#showCrossings();
  }

  show({ tools = [] }) {
    for (const { kind, name, clicks, text } of this.hasTools ? [] : tools) {
      const button = document.createElement("button");
      Object.assign(button, { type: "button", textContent: name, ariaPressed: "false" });
      Object.assign(button.dataset, { kind, clicks, text });
      this.element.querySelector("[data-done]").before(button);
    }
    this.hasTools ||= tools.length > 0;
  }

  /** False if no tool wants the point. */
  pick(name) {
    if (this.tools.isActive && this.tools.kind !== "point") this.tools.pick(name);
    return this.tools.isActive;
  }

  #near(point) {
    return `near (${point.map((size) => size.toFixed(4)).join(", ")})`;
  }

  #click({ target, clientX, clientY }) {
    if (this.tools.kind !== "point" || target.closest(".studio")) return;
    if (target.dataset.line) this.write(target.dataset.line, true);
    if (target.closest("button")) return;
    const { view, curves, stage } = this.figure;
    const { left, top } = stage.getBoundingClientRect();
    const pixel = [clientX - left, clientY - top];
    const spot = view.toFigure(pixel);
    const gap = (curve) => distance(view.toScreen(nearestOn(curve, spot)), pixel);
    const [on] = curves.filter((curve) => gap(curve) < REACH).sort((a, b) => gap(a) - gap(b));
    this.write(`Mark a point${on ? ` on ${on.name}` : ""}, ${this.#near(spot)}`, true);
  }

  /** A button on each crossing that has no point yet, so that the keyboard reaches them too. */
  #showCrossings() {
    const { view, curves, places, stage } = this.figure;
    const frame = [stage.clientWidth, stage.clientHeight];
    const [taken, buttons] = [Object.values(places).map(view.toScreen), []];
    const pairs = curves.flatMap((a, i) => curves.slice(0, i).map((b) => [b, a]));
    for (const [first, second] of this.tools.kind === "point" ? pairs : []) {
      for (const spot of crossings(first, second)) {
        const pixel = view.toScreen(spot);
        const isInView = pixel.every((v, axis) => v > 0 && v < frame[axis]);
        if (!isInView || taken.some((other) => distance(other, pixel) < 1)) continue;
        taken.push(pixel);
        const [button, where] = [document.createElement("button"), `${first.name} meets ${second.name}`];
        const [across, down] = pixel.map((v, axis) => Math.round((100 * v) / frame[axis]));
        button.type = "button";
        button.ariaLabel = `Where ${where}, ${across}% across and ${down}% down`;
        button.dataset.line = `Mark the point where ${where}, ${this.#near(spot)}`;
        Object.assign(button.style, { left: `${pixel[0]}px`, top: `${pixel[1]}px` });
        buttons.push(button);
      }
    }
    const lines = (all) => [...all].map((b) => b.dataset.line + b.style.cssText).join();
    if (lines(buttons) === lines(this.spots.children)) return;
    const hadFocus = this.spots.contains(document.activeElement);
    this.spots.replaceChildren(...buttons);
    if (hadFocus) this.element.querySelector("[data-kind=point]").focus();
  }
}
