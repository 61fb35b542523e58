// Looks again at a part of the page that is waiting for solutions, until they have all come.

import { fetched } from "./live.js";

async function lookAgain() {
  const region = document.querySelector("#awaited[data-pending]");
  if (!region) return;
  const page = new DOMParser().parseFromString((await fetched(location.href)) ?? "", "text/html");
  const fresh = page.querySelector("#awaited");
  if (fresh && !fresh.isEqualNode(region)) {
    const focused = region.contains(document.activeElement) && document.activeElement.id;
    region.replaceWith(fresh);
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  }
  setTimeout(lookAgain, 1500);
}

setTimeout(lookAgain, 700);
