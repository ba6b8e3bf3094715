// Shows the entries that have every word, the function and the tag. The address keeps the search.
"use strict";
const form = document.getElementById("search");
const fields = ["words", "function", "tag"];
const entries = [...document.querySelectorAll("article")].map((article) => ({
  article,
  words: article.dataset.words,
  functions: JSON.parse(article.dataset.functions),
  tags: JSON.parse(article.dataset.tags),
}));

// As the entries' words were folded, and with the usual spellings of a formula's signs.
function fold(text) {
  const plain = text.toLowerCase().replace(/ß/g, "ss").replace(/[‘’′]/g, "'").replace(/[–—−]/g, "-");
  return plain.normalize("NFKD").replace(/\p{M}/gu, "").replace(/\^/g, "**").replace(/=+/g, "==");
}

function search() {
  const [text, name, tag] = fields.map((field) => form.elements[field].value);
  const words = fold(text).split(/\s+/);
  let shown = 0;
  for (const entry of entries) {
    const found =
      words.every((word) => entry.words.includes(word)) &&
      (!name || entry.functions.includes(name)) &&
      (!tag || entry.tags.includes(tag));
    entry.article.hidden = !found;
    shown += found;
  }
  form.elements.shown.value = `${shown} of ${entries.length}`;
}

const asked = new URLSearchParams(location.search);
for (const field of fields) form.elements[field].value = asked.get(field) ?? "";
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("input", () => {
  search();
  const given = [...new FormData(form)].filter(([, value]) => value);
  history.replaceState(null, "", `?${new URLSearchParams(given)}`);
});
form.hidden = false;
search();
