// Says things to a screen reader.

export function announce(text) {
  // A new node is spoken even when its words are the same as the last.
  const words = text.replace(/\s+/g, " ").trim();
  document
    .querySelector("#announcer")
    .replaceChildren(Object.assign(document.createElement("p"), { textContent: words }));
}

/** The words that the server has marked for speaking within the regions named by `selector`. */
export function newsIn(selector) {
  const marked = document.querySelectorAll(
    `:is(${selector})[data-announce], :is(${selector}) [data-announce]`,
  );
  return [...marked].map((element) => element.textContent).join(" ");
}
