// Fills the front page and the page of progress from the record in this browser.

import { attempts, repeatedMistakes, standing } from "./mastery.js";
import { element, kept, say } from "./page.js";

const SIGNS = { mastered: "right", right_once: "partial", to_practise: "wrong", untried: "blank" };
const mistakes = document.getElementById("mistakes");

for (const card of document.querySelectorAll("[data-exercise]")) {
  const history = attempts(card.dataset.exercise);
  const steps = card.dataset.steps.split(" ");
  const standings = steps.map((step) => standing(history, step));
  const count = standings.filter((x) => x === "mastered").length;
  if (standings.some((x) => x !== "untried")) {
    const phrase = count === steps.length ? "all_mastered" : "mastered_count";
    card.querySelector("[data-mastery]").textContent = say(phrase, { count, total: steps.length });
    card.querySelector("progress").value = count;
    card.open = true;
    mistakes?.after(card);
  }
  for (const row of card.querySelectorAll("[data-step]")) {
    const state = standing(history, row.dataset.step);
    Object.assign(row.querySelector(".badge"), { className: `badge ${SIGNS[state]}`, textContent: say(state) });
  }
  const latest = history.at(-1);
  const link = card.querySelector("h3 a");
  if (link && latest) {
    card.append(element("a", { className: "resume", href: `${link.href}/${latest.seed}` }, say("resume", latest)));
  }
  for (const { step, message, count } of mistakes ? repeatedMistakes(history) : []) {
    const label = card.querySelector(`[data-step="${CSS.escape(step)}"] [data-label]`)?.cloneNode(true) ?? step;
    const place = element("p", { className: "quiet" }, card.querySelector("h2").textContent, " · ", label);
    const times = element("span", { className: "badge wrong" }, say("times", { count }));
    mistakes.querySelector("ul").append(element("li", {}, element("div", {}, element("p", {}, message), place), times));
    mistakes.querySelector("[data-none]").hidden = true;
  }
}

document.getElementById("forget")?.addEventListener("click", () => {
  if (!confirm(say("forget_sure"))) return;
  for (const key of kept.keys("practice.")) kept.set(key, undefined);
  location.reload();
});
