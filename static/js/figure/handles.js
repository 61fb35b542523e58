// A button over each point: drag it by pointer or arrow keys, or press it to type its name.

import { add, distance, scale, sub } from "./plane.js";

export const ARROWS = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const SLOP = 5; // pixels that a click may wander
const MANNERS = ["fixed by the other points", "slides along a path", "moves freely"];

export class Handles {
  #buttons = new Map();
  #at = {};
  #press = null;

  /** `on` has drag(name, pixel), drop(name, byKeyboard) and pick(name, byMouse). */
  constructor(element, on) {
    this.element = element;
    this.on = on;
    element.addEventListener("pointerdown", (event) => this.#down(event));
    element.addEventListener("pointermove", (event) => this.#move(event));
    element.addEventListener("pointerup", (event) => this.#up(event));
    element.addEventListener("pointercancel", (event) => this.#up(event));
    element.addEventListener("keydown", (event) => this.#key(event));
    // Keeps the caret in the line being written.
    element.addEventListener("mousedown", (event) => event.preventDefault());
    element.addEventListener("click", ({ target, detail }) => {
      // Keys and screen readers click without a pointer.
      if (detail === 0 && target.dataset.point) on.pick(target.dataset.point, false);
    });
  }

  show(at, freedom) {
    this.#at = at;
    for (const [name, button] of this.#buttons) {
      if (Object.hasOwn(at, name)) continue;
      button.remove();
      this.#buttons.delete(name);
    }
    for (const [name, [x, y]] of Object.entries(at)) {
      const button = this.#buttons.get(name) ?? this.#make(name);
      button.setAttribute("aria-label", `Point ${name}, ${MANNERS[freedom(name)]}`);
      button.dataset.freedom = freedom(name);
      button.style.left = `${x}px`;
      button.style.top = `${y}px`;
    }
  }

  #make(name) {
    const button = document.createElement("button");
    button.type = "button";
    button.dataset.point = name;
    button.setAttribute("aria-describedby", "figure-keys");
    this.#buttons.set(name, button);
    return this.element.appendChild(button);
  }

  #pixel({ clientX, clientY }) {
    const { left, top } = this.element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  #down(event) {
    if (!event.target.dataset.point || !event.isPrimary || event.button !== 0) return;
    const from = this.#pixel(event);
    // Where buttons overlap, the nearest point is the one meant.
    const [name] = Object.keys(this.#at).sort(
      (a, b) => distance(this.#at[a], from) - distance(this.#at[b], from),
    );
    this.#press = { name, from, grip: sub(this.#at[name], from), id: event.pointerId };
    this.#buttons.get(name).setPointerCapture(event.pointerId);
  }

  #move(event) {
    const press = this.#press;
    if (press?.id !== event.pointerId) return;
    press.dragging ||= distance(this.#pixel(event), press.from) > SLOP;
    if (press.dragging) this.on.drag(press.name, add(this.#pixel(event), press.grip));
  }

  #up(event) {
    const press = this.#press;
    if (press?.id !== event.pointerId) return;
    this.#press = null;
    if (press.dragging) this.on.drop(press.name, false);
    else if (event.type === "pointerup") this.on.pick(press.name, event.pointerType === "mouse");
  }

  #key(event) {
    const [name, way] = [event.target.dataset.point, ARROWS[event.key]];
    if (!name || !way || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    this.on.drag(name, add(this.#at[name], scale(way, event.shiftKey ? 40 : 10)));
    this.on.drop(name, true);
  }
}
