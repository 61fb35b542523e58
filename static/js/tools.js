// Tools that write a statement from the points clicked.

const LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ";

export class Tools {
  #button = null;
  #clicked = [];

  /** `on` has taken() for the names in use, prompt(text), light(names) and write(text, kind). */
  constructor(element, on) {
    this.on = on;
    element.addEventListener("click", ({ target }) => {
      if ("text" in target.dataset) this.#choose(target === this.#button ? null : target);
    });
    addEventListener("keydown", ({ key }) => key === "Escape" && this.#choose(null));
  }

  get isActive() {
    return this.#button !== null;
  }

  /** The kind of the tool in hand. */
  get kind() {
    return this.#button?.closest("[data-kind]").dataset.kind;
  }

  pick(name) {
    this.#clicked.push(name);
    this.#goOn();
  }

  #choose(button) {
    if (this.#button?.ariaPressed) this.#button.ariaPressed = "false";
    [this.#button, this.#clicked] = [button, []];
    if (button?.ariaPressed) button.ariaPressed = "true";
    this.on.light([]);
    if (button && !button.dataset.text) this.on.prompt(button.dataset.clicks);
    else if (button) this.#goOn();
    else this.on.prompt("");
  }

  #goOn() {
    const [button, clicked] = [this.#button, this.#clicked];
    const { text, clicks } = button.dataset;
    if (text.includes(`{${clicked.length}}`)) {
      this.on.light(clicked);
      const soFar = clicked.length ? ` So far: ${clicked.join(", ")}.` : "";
      this.on.prompt(`${button.textContent}: click ${clicks}.${soFar}`);
      return;
    }
    const [taken, names] = [new Set(this.on.taken()), { ...clicked }];
    const written = text.replace(/\{(\w)\}/g, (_, key) => (names[key] ??= fresh(key, taken)));
    const kind = this.kind;
    this.#choose(kind === "draw" ? button : null); // several curves are often drawn in a row
    this.on.write(written, kind);
  }
}

function fresh(key, taken) {
  const numbered = Array.from({ length: 60 }, (_, n) => `P${n + 1}`);
  const name = [...(/[A-Z]/.test(key) ? key : ""), ...LETTERS, ...numbered].find((n) => !taken.has(n));
  taken.add(name);
  return name;
}
