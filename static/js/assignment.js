// The exercises ticked, as a list whose order can be changed.

import { announce } from "./announcer.js";

const form = document.querySelector("#assignment");
const list = document.querySelector("#chosen");
const boxes = new Map([...form.querySelectorAll("[name=exercises]")].map((b) => [b.value, b]));
const ACTIONS = { "↑": "Move up", "↓": "Move down", "×": "Take out" };
let order = form.elements.order.value.split(",");

function show() {
  order = [...new Set([...order, ...boxes.keys()])].filter((id) => boxes.get(id)?.checked);
  form.elements.order.value = order.join(",");
  list.replaceChildren(...order.map(row));
}

function row(id) {
  const { title } = boxes.get(id).dataset;
  const made = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const buttons = Object.entries(ACTIONS).map(([sign, name]) =>
    made("button", {
      type: "button",
      textContent: sign,
      ariaLabel: `${name}: ${title}`,
      title: name,
      onclick: () => act(id, sign, title),
    }),
  );
  const item = made("li");
  item.append(made("span", { textContent: title }), ...buttons);
  return item;
}

function act(id, sign, title) {
  const from = order.indexOf(id);
  const to = Math.min(Math.max(from + ({ "↑": -1, "↓": 1 }[sign] ?? 0), 0), order.length - 1);
  order.splice(to, 0, ...order.splice(from, 1));
  boxes.get(id).checked = sign !== "×";
  show();
  announce(sign === "×" ? `${title} is taken out.` : `${title} is now number ${to + 1}.`);
  const buttons = (list.children[to] ?? list.lastChild)?.querySelectorAll("button") ?? [];
  ([...buttons].find((button) => button.textContent === sign) ?? form.elements.title).focus();
}

form.addEventListener("change", show);
show();
