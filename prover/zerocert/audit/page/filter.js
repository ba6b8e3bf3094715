"use strict";
const PAGE = 2000; // claims laid out at a time
const form = document.getElementById("filter");
const more = document.getElementById("more");
const claims = document.querySelectorAll("article");
let limit = PAGE;

function update() {
  const show = form.elements.show.value;
  const words = form.elements.words.value.toLowerCase().split(/\s+/).filter(Boolean);
  let matches = 0;
  for (const claim of claims) {
    const kind = show === "all" || show === claim.dataset.verdict || show in claim.dataset;
    const text = kind && words.length ? claim.textContent.toLowerCase() : "";
    const wanted = kind && words.every((word) => text.includes(word));
    claim.hidden = !wanted || ++matches > limit;
  }
  form.elements.shown.value = matches < claims.length ? `${matches} of ${claims.length}` : "";
  more.hidden = matches <= limit;
  document.body.classList.add("ready");
}

form.addEventListener("input", () => {
  limit = PAGE;
  update();
});
form.addEventListener("submit", (event) => event.preventDefault());
more.addEventListener("click", () => {
  limit += PAGE;
  update();
});
update();
