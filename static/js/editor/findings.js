// Saves the form as it changes, and shows what the server finds: first the figure, then a proof.

import { announce, newsIn } from "../announcer.js";
import { fetched, oneAtATime } from "../live.js";

const PAUSE = 400; // milliseconds of quiet before the text is sent
const UNREACHED = "Not saved: there is no connection, or you were signed out. Sign in from another tab, and copy your text before you reload";

export class Findings {
  #timer = null;
  #edition = 0; // of the form: an answer about an earlier one is dropped
  #savedEdition = 0;
  #isReadable = false;
  #longer = false;

  constructor(form, address, onDrawing) {
    Object.assign(this, { form, address, onDrawing });
    this.state = form.querySelector("#state");
    this.saved = document.querySelector("#saved");
    addEventListener("beforeunload", (event) => this.isUnsaved && event.preventDefault());
    form.addEventListener("submit", () => (this.#savedEdition = this.#edition));
  }

  get isUnsaved() {
    return this.#savedEdition !== this.#edition;
  }

  changed(atOnce = false) {
    this.#edition++;
    this.saved.textContent = "Saving…";
    this.state.toggleAttribute("data-stale", true);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(this.read, atOnce ? 0 : PAUSE);
  }

  read = oneAtATime(async () => {
    const edition = this.#edition;
    const body = new FormData(this.form);
    if (edition === 0 && !this.form.querySelector(".notice")) body.append("untouched", "");
    const markup = await fetched(`${this.address}reading/`, { method: "POST", body });
    if (edition !== this.#edition) return;
    if (markup === null) {
      this.saved.textContent = UNREACHED;
      this.#timer = setTimeout(this.read, 3000);
      return;
    }
    this.#show(markup);
    const constraints = this.state.querySelector("template")?.content ?? "";
    this.form.querySelector("#constraints").replaceChildren(constraints);
    const { figure, readable, saved } = this.state.firstElementChild.dataset;
    this.saved.textContent = saved || "Not saved";
    if (saved) this.#savedEdition = edition;
    this.#isReadable = readable !== undefined;
    this.onDrawing(figure ? JSON.parse(figure) : null);
    this.#appraise();
  });

  searchLonger() {
    this.#longer = true;
    this.state.innerHTML = '<p class="quiet" data-announce>Searching, for up to 30 seconds…</p>';
    announce(newsIn("#state"));
    this.#appraise();
  }

  async suggest(into) {
    into.innerHTML = '<p class="quiet">Looking. This can take a few seconds.</p>';
    if (this.isUnsaved) await this.read();
    into.innerHTML = (await fetched(`${this.address}goals/`)) ?? "";
    announce(newsIn(`#${into.id}`));
  }

  #appraise = oneAtATime(async () => {
    if (!this.#isReadable || this.isUnsaved) return;
    const [edition, query] = [this.#edition, this.#longer ? "?longer" : ""];
    this.#longer = false;
    const markup = await fetched(`${this.address}appraisal/${query}`);
    if (edition !== this.#edition) return;
    if (markup === null) setTimeout(this.#appraise, 3000);
    else this.#show(markup);
  });

  #show(markup) {
    this.state.innerHTML = markup;
    this.state.removeAttribute("data-stale");
    announce(newsIn("#state"));
  }
}
