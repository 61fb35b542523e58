// Joins the figure, the box and the regions that htmx replaces.

import { announce, newsIn } from "./announcer.js";
import { beside } from "./beside.js";
import { refreshComments } from "./comments.js";
import { Completion } from "./completion.js";
import { Composer, symbolRow } from "./composer.js";
import { Drafting } from "./drafting.js";
import { Guide } from "./guide.js";
import { connectLighting } from "./lighting.js";
import { fetched, listen } from "./live.js";
import { Outbox } from "./outbox.js";

const find = (selector) => document.querySelector(selector);
const root = find(".workspace");
const composer = new Composer(find("#composer"));
const outbox = new Outbox(composer, find("#unreachable"));
const completion = new Completion(composer, find("#reasons"));
const figure = beside(root, {
  announce,
  onPick: (name, byMouse) =>
    find("#finished") || drafting?.pick(name) || composer.insert(name, byMouse),
});
const drafting =
  find(".drafting") &&
  new Drafting(find(".drafting"), figure, (text, isWhole) => {
    composer.set(text);
    if (isWhole) composer.form.requestSubmit();
    else composer.select("…");
  });
const guide = new Guide(root);
const relight = connectLighting(root, (parts, source) => {
  showFigureOf(source?.closest("[data-drawing]") ?? null);
  figure.light(parts);
});
let drawnStamp = null;
let ownDrawing = null;
let otherProof = null;
let askedBackward = false;
let quietOptions = true; // new options are spoken only when the student has asked for them
let stopListening = null;

/** The socket is open for a teacher's comments, or else only while a long search runs. */
function keepListening() {
  if (find("#comments, #searching")) {
    stopListening ??= listen("live/", () => {
      document.body.dispatchEvent(new Event("look-again"));
      refreshComments();
    });
  } else {
    stopListening?.();
    stopListening = null;
  }
}

/** A proof shown for comparison has points and marks of its own. With null, the student's. */
function showFigureOf(proof) {
  if (proof === otherProof || !ownDrawing) return;
  otherProof = proof;
  figure.show(proof ? JSON.parse(proof.dataset.drawing) : ownDrawing);
}

async function loadFigure() {
  const stamp = composer.form.elements.stamp.value;
  if (stamp === drawnStamp) return;
  // It may have come with the verdict. If it cannot be had, the proof goes on meanwhile.
  const sent = root.dataset.drawn === drawnStamp && find("#drawn")?.content.textContent;
  drawnStamp = stamp;
  if (sent === "unchanged") {
    root.dataset.drawn = stamp;
    return;
  }
  const answer = sent
    ? { drawing: JSON.parse(sent), reasons: completion.reasons }
    : JSON.parse(await fetched(root.dataset.figure));
  if (stamp !== drawnStamp) return;
  if (answer) {
    completion.reasons = answer.reasons;
    for (const theorem of root.querySelectorAll("[data-reason]")) {
      theorem.hidden = !answer.reasons.includes(theorem.dataset.reason);
    }
    [ownDrawing, otherProof] = [answer.drawing, null];
    drafting?.show(ownDrawing);
    figure.show(ownDrawing);
    if (drafting) find("#feedback [data-counterexample]")?.click();
    if (find("#wanted")) find("#wanted").innerHTML = ownDrawing.wanted;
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
function answered(proofToo, { line, guided }) {
  const hint = askedBackward ? "#backward" : "#forward";
  const regions = proofToo ? "#feedback, #finish" : find(hint) ? hint : "#hint";
  if (proofToo) {
    const typed = line !== undefined && !guided;
    if (typed && find("#feedback").dataset.accepted === line) composer.accepted(line);
    showVerdict();
    if (drafting) find("#feedback [data-counterexample]")?.click();
    loadFigure();
    quietOptions = true;
    guide.show(composer.form.elements.stamp.value);
  } else {
    relight(find(hint));
  }
  keepListening();
  announce(newsIn(regions));
  if (find("#finished")) find("#finished").focus();
  else if (guided) guide.focus();
  else if (document.activeElement === document.body && !drafting?.tools.isActive) {
    // "Work backwards" gives way to its answer.
    const heir = !proofToo && askedBackward ? (find(hint) ?? find("#hint-button")) : composer.box;
    (heir ?? composer.box).focus({ preventScroll: true });
  }
  if (drafting?.tools.isActive && !find("#finished")) return;
  const latest = find("#finished") ?? find(proofToo ? "#feedback" : "#hint");
  latest.scrollIntoView({ block: "nearest" });
}

/** Act on an answer that has replaced only the options or a part of the review. */
function answeredAside(region) {
  if (region === "#options") {
    if (!quietOptions) announce(newsIn(region));
    quietOptions = false;
  } else if (region === "#unneeded") {
    announce(newsIn("#finish"));
  } else {
    announce(newsIn(region));
    find(region)?.focus();
  }
  relight();
}

// Listening on the request itself: the element that sent it may be replaced by the answer.
document.addEventListener("htmx:beforeSend", ({ detail: { xhr, elt, requestConfig } }) => {
  if (elt === composer.box) {
    xhr.addEventListener("loadend", () => relight(find("#reading [data-parts]")));
    return;
  }
  if (elt === composer.form) htmx.trigger(composer.box, "htmx:abort");
  const { parameters } = requestConfig;
  if (elt.id === "hint") askedBackward = Boolean(parameters.backward);
  const { aside } = elt.dataset;
  if (aside === "#comparison") announce(elt.querySelector(".meanwhile").textContent);
  const [feedback, region] = [find("#feedback"), find(aside ?? "#hint")];
  const ended = () => {
    // A refusal brings the whole proof up to date, whatever was asked.
    const proofToo = !feedback.isConnected && !(aside && xhr.status === 200);
    const replaced = proofToo || !region.isConnected;
    outbox.ended(xhr, replaced || xhr.status === 204, elt === composer.form ? parameters : null);
    if (!replaced) return;
    if (aside && !proofToo) answeredAside(aside);
    else answered(proofToo, parameters);
  };
  xhr.addEventListener("loadend", ended);
  // A newer question has taken its place.
  xhr.addEventListener("abort", () => xhr.removeEventListener("loadend", ended));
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

symbolRow(find("#symbols"), composer.box);
showVerdict();
keepListening();
loadFigure();
// Modules run before htmx has read the page.
addEventListener("load", () => guide.show(composer.form.elements.stamp.value));
// On a phone, focus would bring the keyboard up over a problem not yet read.
if (matchMedia("(pointer: fine)").matches) composer.box.focus({ preventScroll: true });
