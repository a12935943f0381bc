// The desk: times in the instructor's own zone, the filter, and marking from the keyboard.

import { say } from "./page.js";

const byId = (id) => document.getElementById(id);

for (const input of document.querySelectorAll("#times [data-for]")) {
  const sent = input.form.elements[input.dataset.for];
  if (sent.value) {
    const moment = new Date(sent.value);
    input.value = new Date(moment - 60000 * moment.getTimezoneOffset()).toISOString().slice(0, 16);
  }
  input.addEventListener("input", () => (sent.value = input.value && new Date(input.value).toISOString()));
  byId("zone").textContent = say("zone", { zone: Intl.DateTimeFormat().resolvedOptions().timeZone });
}

const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
byId("filter")?.addEventListener("input", ({ target }) => {
  for (const row of document.querySelectorAll(".list tbody tr")) {
    row.hidden = !plain(row.cells[0].textContent + " " + row.cells[1].textContent).includes(plain(target.value.trim()));
  }
});

document.querySelector("[data-back]")?.addEventListener("click", () => history.back());

const numberIn = (text) => Number(text.replace(",", "."));
for (const input of document.querySelectorAll("[data-most]")) {
  input.addEventListener("input", () => {
    const score = numberIn(input.value);
    const fits = score >= 0 && score <= numberIn(input.dataset.most);
    input.setCustomValidity(fits ? "" : say("score_range", input.dataset));
  });
}

const scoring = byId("scoring");
if (scoring) {
  const scores = [...scoring.querySelectorAll("[data-most]")];
  const give = (input, value) => ((input.value = value), input.setCustomValidity(""));
  const giveAll = (valueOf) => scores.forEach((input) => give(input, valueOf(input)));
  scoring.querySelector("[data-key=f]").addEventListener("click", () => giveAll((input) => input.dataset.most));
  scoring.querySelector("[data-key='0']").addEventListener("click", () => giveAll(() => "0"));
  scoring.addEventListener("submit", (event) => {
    if (event.submitter?.name || [...scores, scoring.elements.comment].some(({ value }) => value.trim())) return;
    event.preventDefault();
    scores[0].focus();
  });

  document.addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    const isCommand = event.ctrlKey || event.metaKey;
    const criterion = scores[0].name === "criterion" && scores[Number(key) - 1];
    const button = document.querySelector(`[data-key="${CSS.escape(key)}"]`);
    if (key === "enter" && (isCommand || event.target === document.body)) scoring.requestSubmit();
    else if (key === "escape") event.target.blur();
    else if (isCommand || event.altKey || event.target.matches("input, textarea")) return;
    else if (key === "s") scores[0].select();
    else if (key === "c") scoring.elements.comment.focus();
    else if (button) button.click();
    else if (criterion) {
      const value = criterion.value === criterion.dataset.most ? "0" : criterion.dataset.most;
      giveAll((input) => (input === criterion ? value : input.value || "0"));
    } else return;
    event.preventDefault();
  });
}
