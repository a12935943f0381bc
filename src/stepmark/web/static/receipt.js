// Shows what was typed in this browser and never reached the server.

import { element, kept } from "./page.js";

const { code } = document.getElementById("receipt").dataset;
const unsent = document.getElementById("unsent");

for (const row of document.querySelectorAll("[data-column]")) {
  const key = `exam.${code}.${row.dataset.column}`;
  const typed = kept.get(key)?.value;
  if (typed === undefined || typed === row.dataset.text) {
    kept.set(key, undefined);
    continue;
  }
  const text = element("code", { className: "typed" }, typed || "–");
  unsent.querySelector("ul").append(element("li", {}, row.firstElementChild.cloneNode(true), text));
  unsent.hidden = false;
}

document.getElementById("print").addEventListener("click", () => print());
