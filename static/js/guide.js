// Guided mode: ticks beside the known facts, and the lines that follow from those ticked.

import { recall, remember } from "./storage.js";

const ROWS = ".problem li, #steps tbody tr";

export class Guide {
  #picked = new Set();

  constructor(root) {
    this.root = root;
    this.switch = root.querySelector("#guided");
    this.form = root.querySelector("#picks");
    this.switch.checked = recall("guided") === "true" && !this.switch.disabled;
    this.switch.addEventListener("change", () => {
      remember("guided", this.switch.checked);
      this.#ask();
    });
    root.addEventListener("change", ({ target }) => {
      if (!target.matches(".pick")) return;
      this.#picked[target.checked ? "add" : "delete"](nameOf(target));
      this.#ask();
    });
    root.addEventListener("click", ({ target }) => this.#click(target));
  }

  get isOn() {
    return this.switch.checked && !this.root.querySelector("#finished");
  }

  /** The proof has been drawn anew. The ticks outlast a rejected line, but no change to it. */
  show(stamp) {
    if (stamp !== this.form.elements.stamp.value) {
      this.#picked.clear();
      this.root.querySelector("#options").replaceChildren();
    }
    this.form.elements.stamp.value = stamp;
    this.#tick();
  }

  /** Go to the newest fact, from which the next step is likeliest to start. */
  focus() {
    this.#boxes.at(-1)?.focus({ preventScroll: true });
  }

  get #boxes() {
    return [...this.root.querySelectorAll(".pick")];
  }

  #tick() {
    for (const box of this.#boxes) box.checked = this.#picked.has(nameOf(box));
    this.#ask();
  }

  #ask() {
    this.root.toggleAttribute("data-guided", this.isOn);
    // A given's tick takes over its tab stop.
    for (const given of this.root.querySelectorAll(".problem li")) {
      given.tabIndex = this.isOn ? -1 : 0;
    }
    if (this.isOn) htmx.trigger(this.form, "picked");
  }

  #click(target) {
    if (!this.isOn) return;
    if (target.matches("[data-untick], [data-ask-again]")) {
      if (target.matches("[data-untick]")) this.#picked.clear();
      this.focus();
      this.#tick();
    } else if (!target.closest("a, button, input")) {
      target.closest(ROWS)?.querySelector(".pick").click();
    }
  }
}

function nameOf(box) {
  return `${box.name} ${box.value}`;
}
