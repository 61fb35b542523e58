// Keeps a teacher's view of a class up to date, without losing their place in it.

import { fetched, listen, oneAtATime } from "./live.js";

const HEARTBEAT = 60_000; // a connection can die without saying so
const RETRY = 5000;

export function watch(onReplaced = () => {}) {
  const region = document.querySelector("#watched");
  const light = document.querySelector("#connection");
  const address = new URL(location.href);
  address.searchParams.set("region", "");
  let [isHeld, isPressed, last, retry] = [false, false, null, null];

  const refresh = oneAtATime(async () => {
    clearTimeout(retry);
    const markup = await fetched(address);
    if (markup === null) retry = setTimeout(refresh, RETRY);
    // Neither a comment that is being written nor a link that is being clicked may vanish.
    isHeld = isPressed || Boolean(region.querySelector("details[open]"));
    if (markup === null || markup === last || isHeld) return;
    last = markup;
    const focused = region.contains(document.activeElement) && document.activeElement.id;
    const fresh = Object.assign(document.createElement("template"), { innerHTML: markup });
    patch(region, fresh.content);
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
    onReplaced();
  });

  region.addEventListener("toggle", () => isHeld && refresh(), true);
  region.addEventListener("pointerdown", () => (isPressed = true));
  for (const ending of ["pointerup", "pointercancel"]) {
    addEventListener(ending, () => {
      isPressed = false;
      if (isHeld) refresh();
    });
  }
  addEventListener("online", refresh);
  setInterval(refresh, HEARTBEAT);
  listen(region.dataset.socket, refresh, (isOn) => {
    const text = isOn ? "live" : "reconnecting…";
    if (light.textContent !== text) light.textContent = text;
    light.className = `tag ${isOn ? "done" : "stuck"}`;
  });
}

/** Replaces only what differs. That is quicker to draw, and keeps the scrolling and selection. */
function patch(parent, model) {
  const [olds, news] = [[...parent.childNodes], [...model.childNodes]];
  if (olds.length !== news.length) return parent.replaceChildren(...news);
  olds.forEach((old, place) => {
    const wanted = news[place];
    if (old.isEqualNode(wanted)) return;
    if (old.cloneNode().isEqualNode(wanted.cloneNode())) patch(old, wanted);
    else old.replaceWith(wanted);
  });
}
