// The box in which a line is written: Enter, the symbol row, the marked span, the kept draft.

import { recall, remember } from "./storage.js";

export class Composer {
  constructor(form) {
    this.form = form;
    this.box = form.elements.line;
    this.mirror = form.querySelector(".mirror");
    this.draftKey = `draft ${location.pathname}`;
    this.box.addEventListener("input", () => this.#changed());
    form.addEventListener("keydown", (event) => {
      // Listening on the form lets the completions take an Enter first.
      if (event.target !== this.box || event.key !== "Enter") return;
      if (event.defaultPrevented || event.isComposing) return;
      event.preventDefault();
      if (this.box.value.trim()) form.requestSubmit();
    });
    const draft = recall(this.draftKey);
    if (draft) this.box.value = draft;
    this.box.setSelectionRange(this.box.value.length, this.box.value.length);
    this.mark(null);
  }

  set(text) {
    this.box.value = text;
    this.box.dispatchEvent(new Event("input", { bubbles: true }));
  }

  /** Put the caret over a part that is to be typed in. */
  select(part) {
    const start = this.box.value.indexOf(part);
    this.box.focus();
    this.box.setSelectionRange(start, start + part.length);
  }

  insert(text, focus = true) {
    insert(this.box, text, focus);
  }

  /** Clear a line that was accepted, but not what has been typed after it meanwhile. */
  accepted(text) {
    if (this.box.value.startsWith(text)) this.set(this.box.value.slice(text.length));
  }

  /** Show the marks of `rejected`, an element holding the box's very text, or with null none. */
  mark(rejected) {
    const marked = rejected?.textContent === this.box.value;
    // The mirror also gives the box its height, so it always holds the text.
    this.mirror.replaceChildren(
      ...(marked ? rejected.cloneNode(true).childNodes : [this.box.value]),
    );
    this.box.setAttribute("aria-invalid", marked && rejected.dataset.status !== "undecided");
  }

  #changed() {
    const { box } = this;
    if (box.value.includes("\n")) {
      const caret = box.selectionStart;
      box.value = box.value.replaceAll("\n", " ");
      box.setSelectionRange(caret, caret);
    }
    this.mark(null);
    remember(this.draftKey, box.value);
  }
}

/** Type `text` at the caret. */
export function insert(box, text, focus = true) {
  const { selectionStart: start, selectionEnd: end, value } = box;
  const doubledSpace = text.startsWith(" ") && /(^|\s)$/.test(value.slice(0, start));
  box.setRangeText(doubledSpace ? text.slice(1) : text, start, end, "end");
  box.dispatchEvent(new Event("input", { bubbles: true }));
  if (focus) box.focus({ preventScroll: true });
}

/** One tab stop for the whole row, and arrow keys within it. `box` may be a function for one. */
export function symbolRow(row, box) {
  const type = (text) => insert(box instanceof Element ? box : box(), text);
  const buttons = [...row.querySelectorAll("button")];
  const choose = (chosen) => buttons.forEach((b) => (b.tabIndex = b === chosen ? 0 : -1));
  choose(buttons[0]);
  row.addEventListener("mousedown", (event) => event.preventDefault());
  row.addEventListener("click", ({ target }) => target.value && type(target.value));
  row.addEventListener("keydown", (event) => {
    const here = buttons.indexOf(event.target);
    const to = { ArrowRight: here + 1, ArrowLeft: here - 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    const next = buttons.at(to % buttons.length);
    choose(next);
    next.focus();
  });
}
