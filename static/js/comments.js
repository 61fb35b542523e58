// Brings a teacher's comments into the workspace as they are made.

import { announce, newsIn } from "./announcer.js";
import { fetched, oneAtATime } from "./live.js";

export const refreshComments = oneAtATime(async () => {
  const region = document.querySelector("#comments");
  const markup = region && (await fetched(region.dataset.source));
  if (!markup) return;
  const fresh = new DOMParser().parseFromString(markup, "text/html").querySelector("#comments");
  if (fresh.textContent === region.textContent) return;
  region.replaceWith(fresh);
  announce(newsIn("#comments"));
  fresh.querySelector(".unseen")?.scrollIntoView({ block: "nearest" });
});
