// Joins the editor's fields, its figure and its tools.

import { announce } from "../announcer.js";
import { insert, symbolRow } from "../composer.js";
import { Figure } from "../figure/figure.js";
import { connectLighting } from "../lighting.js";
import { Tools } from "../tools.js";
import { Findings } from "./findings.js";

const USUAL = "Drag a point to set the figure that students get. Click one to type its name.";
const find = (selector) => document.querySelector(selector);
const [root, form, pane] = [find(".editor"), find("#exercise"), find(".figure-pane")];
const { given, goal, task, proof, sketch, without } = form.elements;
const blankPrompt = find("#prompt").textContent;
let box = given; // where symbols and the names of points go
let own = null; // the drawing of the givens
let shownProof = null; // whose further points the figure has just now
let picked = [];

const figure = new Figure(pane, {
  announce,
  onPick: (name, byMouse) => (tools.isActive ? tools.pick(name) : insert(box, name, byMouse)),
  onMove: () => {
    keepSketch(6);
    findings.changed();
  },
});
const relight = connectLighting(root, (parts, source) => {
  const table = source?.closest("[data-drawing]") ?? null;
  if (table !== shownProof && own) figure.show(table ? JSON.parse(table.dataset.drawing) : own);
  shownProof = table;
  figure.light(picked.length ? picked.map((name) => ["point", name]) : parts);
});
const findings = new Findings(form, root.dataset.address, (drawing) => {
  pane.toggleAttribute("data-stale", !drawing);
  find("#suggest").hidden = !drawing;
  if (!given.value.trim()) own = null;
  pane.toggleAttribute("data-blank", !own && !drawing);
  if (drawing && JSON.stringify(drawing) !== JSON.stringify(own)) {
    [own, shownProof] = [drawing, null];
    figure.show(own, { asDrawn: true });
  }
  if (!tools.isActive) prompt("");
  root.toggleAttribute("data-drawn", Boolean(own));
});
const tools = new Tools(find("#tools"), {
  // The text may be ahead of the figure.
  taken: () => [...Object.keys(own?.points ?? {}), ...(given.value.match(/[A-Z]\d*(?![a-z])/g) ?? [])],
  prompt,
  light(names) {
    picked = names;
    relight();
  },
  write(text, kind) {
    if (kind === "fact" && find("#as-goal").checked) {
      setGoal(text);
    } else {
      given.value = `${given.value.trimEnd()}\n${text}`.trimStart();
      // What is there already should stay where the teacher sees it.
      if (kind !== "shape") keepSketch(2);
    }
    announce(`Written: ${text}`);
    changed(true);
  },
});

function prompt(text) {
  find("#prompt").textContent = text || (own ? USUAL : blankPrompt);
  pane.toggleAttribute("data-picking", Boolean(text));
  if (text) announce(text);
}

/** With more than three decimals, a sketch is taken as it stands and not tidied. */
function keepSketch(decimals) {
  const places = figure.places;
  sketch.value = Object.keys(own?.points ?? {})
    .map((name) => `${name} (${places[name].map((v) => v.toFixed(decimals)).join(", ")})`)
    .join("\n");
}

function setGoal(text) {
  goal.value = text;
  task.selectedIndex = 0;
}

function addRule(field, name) {
  const names = field.value.split(",").map((old) => old.trim());
  field.value = [...new Set([...names, name])].filter(Boolean).join(", ");
  find("#rules").open = true;
}

function showTask() {
  root.toggleAttribute("data-algebra", !["Prove", "Find", "Construct", "Locus"].includes(task.value));
  for (const part of form.querySelectorAll("[data-tasks]")) {
    part.hidden = !part.dataset.tasks.split(" ").includes(task.value);
  }
  find("#procedures").hidden = task.value !== "Procedure";
}

function changed(atOnce) {
  showTask();
  find("#goals").replaceChildren();
  findings.changed(atOnce);
}

form.addEventListener("input", ({ target }) => target.name && changed(false));
find("#procedure").addEventListener("change", ({ target }) => {
  const example = (name) => [...target.options].find((o) => o.value === name)?.dataset.givens;
  // The teacher's own givens are never overwritten.
  if (!given.value.trim() || given.value === example(goal.value)) {
    given.value = example(target.value) ?? "";
  }
  goal.value = target.value;
  changed(true);
});
form.addEventListener("focusin", ({ target }) => {
  if ([given, goal, proof].includes(target)) box = target;
});
form.addEventListener("keydown", (event) => {
  // Everything is saved as it is typed, so Enter has nothing to send.
  if (event.key === "Enter" && event.target.matches("input")) event.preventDefault();
});
form.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  const data = button?.dataset ?? {};
  const chooser = "add" in data && button.previousElementSibling;
  if (data.sketch) {
    sketch.value = data.sketch;
    changed(true);
  }
  if (data.goal) setGoal(data.goal);
  if (data.bar) addRule(without, data.bar);
  if (chooser?.value) addRule(document.getElementById(chooser.dataset.addTo), chooser.value);
  if (data.goal || data.bar) goal.focus();
  if (data.goal || data.bar || chooser?.value) changed(true);
  if ("longer" in data) findings.searchLonger();
  if (button?.id === "suggest") findings.suggest(find("#goals"));
  if (data.open) {
    find(data.open).open = true;
    proof.focus();
  }
});

find("#save").hidden = true;
pane.toggleAttribute("data-blank", true);
for (const row of root.querySelectorAll(".symbols")) symbolRow(row, () => box);
showTask();
findings.read();
