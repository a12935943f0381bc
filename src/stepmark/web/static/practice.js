// One practice variant: readings as the student types, verdicts, and hints by degrees.

import { boxesOf } from "./boxes.js";
import { attempt, keep, stepOf } from "./mastery.js";
import { ask, element, say } from "./page.js";

const SIGNS = { correct: "right", follow_through: "partial", unreadable: "review", manual: "review" };
const form = document.getElementById("paper");
const status = document.getElementById("status");
const { exercise, seed, url } = form.dataset;
const boxes = boxesOf(form);
let state = attempt(exercise, seed);

const answersIn = (some) => Object.fromEntries(some.filter((box) => box.value).map((box) => [box.step, box.value]));
const save = () => keep(exercise, seed, state) || (status.textContent = say("not_kept"));

const unread = new Set();
let readTimer;

async function read() {
  const some = [...unread];
  const answers = answersIn(some);
  unread.clear();
  const { readings } = await ask(`${url}/read`, { answers });
  for (const box of some) {
    if (box.value === (answers[box.step] ?? "")) box.showReading(readings?.[box.step]);
  }
}

function showMark(box, mark) {
  const sign = mark && (SIGNS[mark.verdict] ?? "wrong");
  box.holder.dataset.mark = sign ?? "";
  box.verdict.replaceChildren();
  box.reading.hidden = box.trouble.hidden = false;
  if (!mark) return;
  // In a table the sign stands in the cell, and only what needs words is listed below.
  box.verdict.classList.toggle("unseen", Boolean(box.table) && sign === "right");
  box.verdict.append(element("span", { className: `badge ${sign}` }, mark.word), " ");
  if (box.table) box.verdict.append(box.symbol(), mark.message && ": ");
  box.verdict.append(mark.message);
  box.reading.hidden = box.trouble.hidden = mark.verdict === "unreadable";
}

function record(box, { verdict, mistake, message }) {
  if (verdict === "unreadable" || verdict === "manual") return;
  const isRight = verdict === "correct" || verdict === "follow_through";
  state.first[box.step] ??= isRight && !state.hints[box.step] && !state.sawKey;
  if (mistake) state.mistakes[`${stepOf(box.step)} ${mistake}`] ??= { step: stepOf(box.step), message };
}

let checks = 0;

async function check(answers) {
  const number = ++checks;
  const worked = boxes.filter((box) => box.isWorked).map((box) => box.step);
  const reply = await ask(`${url}/check`, { answers, worked });
  if (number !== checks) return;
  if (!reply.marks) return void (status.textContent = reply.message);
  const counts = { right: 0, wrong: 0, blank: 0 };
  for (const box of boxes) {
    const mark = reply.marks[box.step];
    const isCurrent = mark.verdict !== "blank" && box.value === answers[box.step];
    showMark(box, isCurrent ? mark : null);
    if (isCurrent) record(box, mark);
    if (!isCurrent) counts.blank++;
    else if (mark.verdict !== "manual") counts[["correct", "follow_through"].includes(mark.verdict) ? "right" : "wrong"]++;
  }
  state.checked = answers;
  status.textContent = say("tally", { ...counts, score: reply.score, max: status.dataset.max });
  save();
}

async function showHint(box, degree) {
  if (!box.hints) {
    const reply = await ask(`${url}/hints?step=${encodeURIComponent(box.step)}`);
    if (!reply.hints) return void (status.textContent = reply.message);
    box.hints = reply.hints;
  }
  degree = Math.min(degree, box.hints.length);
  state.hints[box.step] = degree;
  const next = box.hints[degree];
  box.isWorked = !next;
  box.hint.innerHTML = box.hints[degree - 1].html;
  box.hint.hidden = false;
  if (next) box.hint.append(button(say(`hint_${next.kind}`), () => askHint(box, degree + 1)));
  box.hint.append(button(say("hide"), () => ((box.hint.hidden = true), box.focus())));
}

async function askHint(box, degree) {
  await showHint(box, degree);
  box.hint.focus();
  save();
  if (box.isWorked && box.holder.dataset.mark) check(state.checked);
}

const button = (text, onclick) => element("button", { type: "button", className: "plain", onclick }, text);
const openHint = (box) => askHint(box, (state.hints[box.step] ?? 0) + (box.hint.hidden && box.hints ? 0 : 1));

function offerTableHints(table) {
  const own = boxes.filter((box) => box.table === table);
  let current;
  const offer = button("", () => openHint(current));
  const point = (box) => {
    current = box;
    offer.replaceChildren(say("hint_for", { name: "" }), box.symbol());
    offer.ariaLabel = say("hint_for", { name: box.name });
  };
  point(own[0]);
  for (const box of own) box.control.addEventListener("focusin", () => point(box));
  table.nextElementSibling.prepend(offer);
}

for (const box of boxes) {
  box.verdict = element("p", { className: "verdict-line" });
  box.hint = element("div", { className: "hint", hidden: true, tabIndex: -1 });
  box.notes.append(box.verdict);
  box.notes.after(box.hint);
  if (!box.table) {
    const offer = button(say("hint"), () => openHint(box));
    offer.classList.add("offer");
    offer.ariaLabel = say("hint_for", { name: box.name });
    box.reading.before(offer);
  }
  box.value = state.answers[box.step] ?? "";
  if (box.value) unread.add(box);
  box.control.addEventListener("input", () => {
    state.answers[box.step] = box.value;
    save();
    showMark(box, null);
    unread.add(box);
    clearTimeout(readTimer);
    readTimer = setTimeout(read, 250);
  });
}
new Set(boxes.map((box) => box.table).filter(Boolean)).forEach(offerTableHints);

form.addEventListener("submit", (event) => {
  event.preventDefault();
  check(answersIn(boxes));
});

// The same variant in another tab: take its answers, so that neither tab undoes the other.
addEventListener("storage", ({ key }) => {
  if (key !== `stepmark.practice.${exercise}.${seed}`) return;
  state = attempt(exercise, seed);
  for (const box of boxes.filter((box) => box.value !== (state.answers[box.step] ?? ""))) {
    box.value = state.answers[box.step] ?? "";
    box.showReading();
    showMark(box, null);
  }
});

document.getElementById("key").addEventListener("click", () => ((state.sawKey = true), save()));
document.getElementById("share").addEventListener("click", async () => {
  const link = new URL(url, location.href).href;
  try {
    await navigator.clipboard.writeText(link);
    status.textContent = say("copied");
  } catch {
    prompt(say("copy_this"), link);
  }
});

if (unread.size) read();
for (const box of boxes.filter((box) => state.hints[box.step])) await showHint(box, state.hints[box.step]);
if (Object.keys(state.checked).length) check(state.checked);
