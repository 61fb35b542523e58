// Tools that write a statement from the points clicked.

const LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ";

export class Tools {
  #button = null;
  #clicked = [];

  /** `on` has taken() for the names in use, prompt(text), light(names) and write(text, kind). */
  constructor(element, on) {
    this.on = on;
    element.addEventListener("click", ({ target }) => {
      if (target.dataset.text) this.#choose(target === this.#button ? null : target);
    });
    addEventListener("keydown", ({ key }) => key === "Escape" && this.#choose(null));
  }

  get isActive() {
    return this.#button !== null;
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
    if (button) this.#goOn();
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
    this.#choose(null);
    this.on.write(written, button.closest("[data-kind]").dataset.kind);
  }
}

function fresh(key, taken) {
  const numbered = Array.from({ length: 60 }, (_, n) => `P${n + 1}`);
  const name = [...(/[A-Z]/.test(key) ? key : ""), ...LETTERS, ...numbered].find((n) => !taken.has(n));
  taken.add(name);
  return name;
}
