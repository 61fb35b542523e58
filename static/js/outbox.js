// Says why a request failed, and sends a line again until the server has answered for it.

import { recall, remember } from "./storage.js";

const LOST =
  "That did not get through. Nothing you wrote is lost: check your connection and try again.";
const OFFLINE = "There is no connection. Your line is kept, and will be sent when it is back.";
const BUSY = "Porism is busy just now. Your line is kept, and will be sent again in a moment.";
const [FIRST_PAUSE, LONGEST_PAUSE] = [1500, 15000];

export class Outbox {
  #unsent = null; // it keeps its key, so sending it twice adds it once
  #timer = null;
  #pause = FIRST_PAUSE;

  constructor(composer, notice) {
    Object.assign(this, { composer, notice, name: `unsent ${location.pathname}` });
    this.#unsent = JSON.parse(recall(this.name) ?? "null");
    for (const event of ["online", "load"]) addEventListener(event, () => this.#send());
    // A line that is being changed is the student's to send.
    composer.box.addEventListener("input", () => this.#unsent && this.#keep(null));
  }

  /** `post` has the fields of a request that came from the box. */
  ended(xhr, isAnswered, post) {
    const mayPass = [0, 502, 503, 504].includes(xhr.status);
    if (mayPass && post?.line === this.composer.box.value) {
      const { line, key, stamp } = post;
      if (isAnswered) document.querySelector("#feedback").replaceChildren();
      this.#keep({ line, key, stamp }, xhr.status === 503 ? BUSY : OFFLINE);
    } else if (post || !this.#unsent) {
      this.#keep(null, isAnswered ? "" : (xhr.getResponseHeader("Porism-Notice") ?? LOST));
    }
  }

  #keep(unsent, notice = "") {
    this.#unsent = unsent;
    remember(this.name, JSON.stringify(unsent));
    this.notice.hidden = !notice;
    if (this.notice.textContent !== notice) {
      this.notice.textContent = notice;
      if (notice) this.notice.scrollIntoView({ block: "nearest" });
    }
    clearTimeout(this.#timer);
    // At random, so that a whole class does not come back at one instant.
    if (unsent) this.#timer = setTimeout(() => this.#send(), this.#pause * (0.5 + Math.random()));
    this.#pause = unsent ? Math.min(2 * this.#pause, LONGEST_PAUSE) : FIRST_PAUSE;
  }

  #send() {
    const { form, box } = this.composer;
    if (this.#unsent?.line !== box.value) return;
    for (const name of ["key", "stamp"]) form.elements[name].value = this.#unsent[name];
    form.requestSubmit();
  }
}
