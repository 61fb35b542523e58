// Steps through an attempt, with the figure as the student had it at each move.

import { announce, newsIn } from "./announcer.js";
import { beside } from "./beside.js";
import { connectLighting } from "./lighting.js";
import { fetched, oneAtATime } from "./live.js";
import { watch } from "./watched.js";

const root = document.querySelector(".workspace");
const figure = beside(root, {
  announce,
  onPick: (name) => figure.light([["point", name]]),
});
const relight = connectLighting(root, (parts) => figure.light(parts));
let chosen = null; // the number of a move, or null to keep up with the student
let drawn = null;

const numberOf = (row) => Number(row.dataset.move);
const moves = () => [...root.querySelectorAll("[data-move]")].sort((a, b) => numberOf(a) - numberOf(b));
const current = () => moves().find((row) => numberOf(row) === chosen) ?? moves().at(-1);

const draw = oneAtATime(async () => {
  const number = current()?.dataset.move;
  if (!number || number === drawn) return;
  const answer = await fetched(`${root.dataset.figure}${number}/`);
  if (!answer) return;
  drawn = number;
  figure.show(JSON.parse(answer).drawing);
});

function show() {
  const here = current();
  for (const row of moves()) {
    row.classList.toggle("ahead", numberOf(row) > numberOf(here));
    row.classList.toggle("here", chosen !== null && row === here);
  }
  relight(here);
  draw();
}

root.querySelector(".player").addEventListener("click", ({ target }) => {
  const [all, { go }] = [moves(), target.dataset];
  if (!go || !all.length) return;
  const place = all.indexOf(current());
  const row = all[{ first: 0, back: Math.max(place - 1, 0), on: place + 1 }[go]];
  chosen = row ? numberOf(row) : null;
  show();
  current().scrollIntoView({ block: "nearest" });
  announce(newsIn(`#${current().id}`));
});
root.addEventListener(
  "toggle",
  ({ target }) => target.open && target.querySelector("textarea")?.focus(),
  true,
);
watch(show);
show();
