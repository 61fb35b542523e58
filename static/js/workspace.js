// Joins the figure, the box and the regions that htmx replaces.

import { Completion } from "./completion.js";
import { Composer, symbolRow } from "./composer.js";
import { Figure } from "./figure/figure.js";
import { connectLighting } from "./lighting.js";
import { watchSearch } from "./live.js";

const find = (selector) => document.querySelector(selector);
const root = find(".workspace");
const composer = new Composer(find("#composer"));
const completion = new Completion(composer, find("#reasons"));
const figure = new Figure(find(".figure-pane"), {
  announce,
  onPick: (name, byMouse) => find("#finished") || composer.insert(name, byMouse),
});
const relight = connectLighting(root, (parts) => figure.light(parts));
let drawnStamp = null;

function announce(text) {
  // A new node is spoken even when its words are the same as the last.
  const words = text.replace(/\s+/g, " ").trim();
  find("#announcer").replaceChildren(
    Object.assign(document.createElement("p"), { textContent: words }),
  );
}

async function loadFigure() {
  const stamp = composer.form.elements.stamp.value;
  if (stamp === drawnStamp) return;
  drawnStamp = stamp;
  let answer = null;
  try {
    const response = await fetch(root.dataset.figure);
    if (response.ok) answer = await response.json();
  } catch {
    // Tried again below; the proof can go on meanwhile.
  }
  if (stamp !== drawnStamp) return;
  if (answer) {
    completion.reasons = answer.reasons;
    figure.show(answer.drawing);
    root.dataset.drawn = stamp;
  } else {
    drawnStamp = null;
    setTimeout(loadFigure, 3000);
  }
}

function showVerdict() {
  const rejected = find("#rejected");
  composer.mark(rejected);
  const reading = rejected?.textContent === composer.box.value && find("#rejected-reading");
  find("#reading").replaceChildren(reading ? reading.content.cloneNode(true) : "");
  figure.showCounterexample(null);
  relight(rejected);
}

/** Act on an answer from the server, which has replaced the hint, and perhaps the proof too. */
function answered(proofToo, line) {
  const regions = proofToo ? "#feedback, #finish" : "#hint";
  if (proofToo) {
    if (line !== undefined && find("#feedback").dataset.accepted === line) composer.accepted(line);
    showVerdict();
    loadFigure();
  } else {
    relight(find("#hint [data-parts]"));
  }
  watchSearch(find("#searching"));
  const spoken = document.querySelectorAll(`:is(${regions}) [data-announce]`);
  announce([...spoken].map((element) => element.textContent).join(" "));
  if (find("#finished")) find("#finished").focus();
  else if (document.activeElement === document.body) composer.box.focus({ preventScroll: true });
  const latest = find("#finished") ?? find(proofToo ? "#feedback" : "#hint");
  latest.scrollIntoView({ block: "nearest" });
}

// Listening on the request itself: the element that sent it may be replaced by the answer.
document.addEventListener("htmx:beforeSend", ({ detail: { xhr, elt, requestConfig } }) => {
  if (elt === composer.box) {
    xhr.addEventListener("loadend", () => relight(find("#reading [data-parts]")));
    return;
  }
  if (elt === composer.form) htmx.trigger(composer.box, "htmx:abort");
  const [feedback, hint] = [find("#feedback"), find("#hint")];
  xhr.addEventListener("loadend", () => {
    const arrived = !hint.isConnected || xhr.status === 204;
    find("#unreachable").hidden = arrived;
    if (hint.isConnected) return;
    answered(!feedback.isConnected, requestConfig.parameters.line);
  });
});

// A preview still waiting its turn has nothing to add to a verdict on the same text.
composer.box.addEventListener("htmx:beforeRequest", (event) => {
  const judged = find("#rejected")?.textContent === composer.box.value;
  if (judged || composer.form.matches(".htmx-request")) event.preventDefault();
});

root.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (button?.dataset.write) {
    composer.set(button.dataset.write);
    composer.box.focus();
  } else if (button?.dataset.counterexample) {
    const { counterexample, lit } = button.dataset;
    figure.showCounterexample({ points: JSON.parse(counterexample), parts: JSON.parse(lit) });
  } else if (button?.matches("[data-own-figure]")) {
    figure.showCounterexample(null);
    composer.box.focus({ preventScroll: true });
  }
});
root.addEventListener("submit", ({ target }) => target.id === "restart" && composer.set(""));
composer.box.addEventListener("input", () => figure.showCounterexample(null));

symbolRow(find("#symbols"), composer);
showVerdict();
watchSearch(find("#searching"));
loadFigure();
// On a phone, focus would bring the keyboard up over a problem not yet read.
if (matchMedia("(pointer: fine)").matches) composer.box.focus({ preventScroll: true });
