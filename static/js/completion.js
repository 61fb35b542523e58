// Offers the names of reasons once "by" has been typed.

const MOST = 6;

export class Completion {
  reasons = [];
  #offered = [];
  #chosen = -1;
  #start = 0;

  constructor(composer, list) {
    this.composer = composer;
    this.box = composer.box;
    this.list = list;
    this.box.addEventListener("input", () => this.#offer());
    this.box.addEventListener("keydown", (event) => this.#key(event));
    this.box.addEventListener("blur", () => this.close());
    this.box.addEventListener("click", () => this.close());
    composer.form.addEventListener("submit", () => this.close());
    list.addEventListener("mousedown", (event) => event.preventDefault());
    list.addEventListener("click", ({ target }) => {
      if (target !== list) this.#accept(target.textContent);
    });
  }

  close() {
    this.#show([], -1);
  }

  #offer() {
    const before = this.box.value.slice(0, this.box.selectionStart);
    const typed = /^.*\sby\s+(.*)$/i.exec(before)?.[1];
    const atEnd = /^(\s*$|\s+from\b)/i.test(this.box.value.slice(before.length));
    if (!typed || !atEnd || document.activeElement !== this.box) return this.close();
    this.#start = before.length - typed.length;
    this.#show(matches(this.reasons, typed).slice(0, MOST), -1);
  }

  #key(event) {
    const count = this.#offered.length;
    if (!count || event.isComposing) return;
    if (event.key === "ArrowDown") this.#show(this.#offered, (this.#chosen + 1) % count);
    else if (event.key === "ArrowUp")
      this.#show(this.#offered, (this.#chosen < 1 ? count : this.#chosen) - 1);
    else if (event.key === "Escape") this.close();
    else if (event.key === "Tab" && !event.shiftKey)
      this.#accept(this.#offered[Math.max(0, this.#chosen)]);
    else if (event.key === "Enter" && this.#chosen >= 0) this.#accept(this.#offered[this.#chosen]);
    else return /^(Arrow|Home|End)/.test(event.key) && this.close();
    event.preventDefault();
  }

  #accept(reason) {
    this.box.setSelectionRange(this.#start, this.box.selectionEnd);
    this.composer.insert(reason);
    this.close();
  }

  #show(offered, chosen) {
    [this.#offered, this.#chosen] = [offered, chosen];
    this.list.hidden = !offered.length;
    this.list.replaceChildren(
      ...offered.map((reason, i) => {
        const option = Object.assign(document.createElement("li"), {
          id: `reason-${i}`,
          textContent: reason,
        });
        option.setAttribute("role", "option");
        option.setAttribute("aria-selected", i === chosen);
        return option;
      }),
    );
    if (chosen < 0) this.box.removeAttribute("aria-activedescendant");
    else this.box.setAttribute("aria-activedescendant", `reason-${chosen}`);
  }
}

/** Those in which every typed word begins a word; first those that begin as typed. */
function matches(reasons, typed) {
  const wordsOf = (text) =>
    text
      .toLowerCase()
      .split(/[^\p{L}\p{N}]+/u)
      .filter(Boolean);
  const wanted = wordsOf(typed);
  const tidy = (reason) => wordsOf(reason).join(" ");
  const rank = (reason) => (tidy(reason).startsWith(wanted.join(" ")) ? 0 : 1000) + reason.length;
  const found = reasons
    .filter((reason) => wanted.every((w) => wordsOf(reason).some((word) => word.startsWith(w))))
    .sort((a, b) => rank(a) - rank(b));
  const alreadyTyped = found.length === 1 && tidy(found[0]) === wanted.join(" ");
  return wanted.length && !alreadyTyped ? found : [];
}
