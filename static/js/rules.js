// Narrows the rule book to the rules that hold every word searched for.

const search = document.querySelector("#search");
const count = document.querySelector("#search-count");
const rules = [...document.querySelectorAll(".rule")];
const words = new Map(rules.map((rule) => [rule, rule.dataset.words.toLowerCase()]));

function narrow() {
  const wanted = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  for (const rule of rules) rule.hidden = !wanted.every((word) => words.get(rule).includes(word));
  const found = rules.filter((rule) => !rule.hidden).length;
  count.textContent = wanted.length
    ? `${found || "No"} ${found === 1 ? "rule matches" : "rules match"}.`
    : "";
}

search.addEventListener("input", narrow);
// A link to a rule that the search hides must still lead somewhere.
document.addEventListener("click", ({ target }) => {
  if (!target.closest('a[href^="#"]')) return;
  search.value = "";
  narrow();
});
