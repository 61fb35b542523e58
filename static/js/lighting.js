// Decides which text the figure lights: what is pointed at, else focused, else the latest news.

/** `light(parts, element)` is told what to light. Returns a function to call whenever the
 * text has changed. */
export function connectLighting(root, light) {
  let pointed = null;
  let news = null;

  function refresh(changed) {
    news = changed ?? news;
    const focused = document.activeElement?.closest("[data-parts]");
    const fallbacks = root.querySelectorAll("#reading [data-parts], #hint [data-parts]");
    const source = [pointed, focused, news, ...fallbacks].find((element) => element?.isConnected);
    light(JSON.parse(source?.dataset.parts ?? "[]"), source);
    const uses = JSON.parse(source?.dataset.uses ?? "[]");
    for (const row of root.querySelectorAll("[data-number]")) {
      // A proof shown for comparison has line numbers of its own.
      const sameProof = row.parentElement === source?.parentElement;
      row.classList.toggle("used", sameProof && uses.includes(Number(row.dataset.number)));
    }
  }

  function point(element) {
    if (element === pointed) return;
    pointed = element;
    refresh();
  }

  root.addEventListener("pointerover", ({ target, pointerType }) => {
    // A finger cannot hover; its tap focuses instead.
    if (pointerType !== "touch") point(target.closest("[data-parts]"));
  });
  root.addEventListener("pointerleave", () => point(null));
  root.addEventListener("focusin", () => {
    pointed = null;
    refresh();
  });
  root.addEventListener("focusout", () => refresh());
  root.addEventListener("input", () => (pointed = null));
  return refresh;
}
