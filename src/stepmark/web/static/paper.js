// An open exam paper: saving as the student types, the clock, and handing in.

import { boxesOf } from "./boxes.js";
import { Draft } from "./draft.js";
import { ask, clockTime, dateAndTime, element, say } from "./page.js";

const PAUSE_MS = 700;
const LONGEST_UNSAVED_MS = 4000;
const RETRY_MS = 2000;
const IDLE_MS = 30000;
const LAST_SECONDS = 10;
const MOST_NAMED = 12;

const byId = (id) => document.getElementById(id);
const form = byId("paper");
const boxes = new Map(boxesOf(form).map((box) => [box.column, box]));
const draft = new Draft(form.dataset.code, [...boxes.keys()]);
let saved, endsAt, timer, typingSince, trouble, isLeaving, cameFromElsewhere;
let queue = Promise.resolve();

const secondsLeft = () => (endsAt ? (endsAt - Date.now()) / 1000 : Infinity);
const hasUnsent = () => draft.pending.size > draft.conflicts.size;

function showStatus() {
  let [state, text] = saved ? ["saved", say("saved", { time: clockTime(saved) })] : ["none", say("saves_itself")];
  if (cameFromElsewhere) text += ` ${say("from_elsewhere")}`;
  if (hasUnsent()) [state, text] = ["saving", say("saving")];
  if (trouble) [state, text] = ["trouble", trouble];
  else if (draft.conflicts.size) [state, text] = ["trouble", say("conflicts", { count: draft.conflicts.size })];
  const status = byId("status");
  status.dataset.state = state;
  if (status.textContent !== text) status.textContent = text;
}

function showConflicts() {
  for (const [column, box] of boxes) {
    box.conflict?.remove();
    if (!draft.conflicts.has(column)) continue;
    const choose = (keepsOwn) => () => {
      draft.choose(column, keepsOwn);
      box.value = draft.value(column);
      box.showReading();
      box.focus();
      showConflicts();
      saveIn(0);
    };
    const theirs = element("code", { className: "typed" }, draft.conflicts.get(column) || "–");
    box.conflict = element(
      "div",
      { className: "notice warning conflict" },
      element("p", {}, ...(box.table ? [box.symbol(), ": "] : []), say("conflict"), " ", theirs),
      element("button", { type: "button", onclick: choose(false) }, say("take_theirs")),
      element("button", { type: "button", onclick: choose(true) }, say("keep_mine")),
    );
    box.notes.append(box.conflict);
  }
}

/** Take the server's word on the paper. Returns whether it brought answers from elsewhere. */
function take(state, sent) {
  let changed = [];
  if (sent) draft.acknowledge(sent, state.revision);
  else changed = draft.merge(state.answers, state.revision);
  for (const column of changed) {
    boxes.get(column).value = draft.value(column);
    boxes.get(column).showReading();
  }
  for (const [column, reading] of Object.entries(state.readings)) {
    if (!draft.pending.has(column)) boxes.get(column).showReading(reading);
  }
  if (!sent) showConflicts();
  saved = state.saved && new Date(state.saved);
  endsAt = state.deadline && Date.now() + 1000 * state.seconds_left;
  byId("closing").textContent = state.deadline ? say("closing", { time: dateAndTime(new Date(state.deadline)) }) : "";
  return changed.length > 0 || draft.conflicts.size > 0;
}

/** One request at a time, so that each knows the revision that the last one made. */
function exchange(action) {
  const run = async () => {
    if (isLeaving) return "left";
    clearTimeout(timer);
    typingSince = null;
    const body = draft.send();
    const reply = await ask(`${form.dataset.url}/${action}`, body);
    let outcome = "failed";
    trouble = null;
    if (reply.status === 200) take(reply, body.answers), (outcome = "done");
    else if (reply.status === 409) outcome = take(reply) ? "changed" : "behind";
    else if (reply.status === 403) trouble = reply.message;
    else if (hasUnsent()) trouble = say(draft.isKept ? "offline" : "offline_not_kept");
    cameFromElsewhere ||= outcome === "changed";
    if (reply.phase && reply.phase !== "open") {
      isLeaving = true;
      history.scrollRestoration = "manual";
      scrollTo(0, 0);
      location.reload();
      return "left";
    }
    if (outcome === "failed") saveIn(RETRY_MS * (1 + Math.random()));
    else if (hasUnsent()) saveIn(outcome === "done" && secondsLeft() > LAST_SECONDS ? PAUSE_MS : 0);
    else saveIn(Math.min(IDLE_MS, Math.max(1000 * secondsLeft(), 0) + 300));
    return outcome;
  };
  return (queue = queue.then(run, run));
}

function saveIn(milliseconds) {
  clearTimeout(timer);
  timer = setTimeout(() => exchange("save"), milliseconds);
  showStatus();
}

function showClock() {
  const left = Math.max(Math.ceil(secondsLeft()), 0);
  const [hours, minutes, seconds] = [left / 3600, (left / 60) % 60, left % 60].map(Math.floor);
  const two = (n) => String(n).padStart(2, "0");
  const time = hours ? `${hours}:${two(minutes)}:${two(seconds)}` : `${minutes}:${two(seconds)}`;
  byId("clock").textContent = left < 24 * 3600 ? say("time_left", { time }) : "";
  byId("clock").classList.toggle("soon", left <= 300);
}

for (const [column, box] of boxes) {
  box.control.addEventListener("input", () => {
    draft.type(column, box.value);
    cameFromElsewhere = false;
    typingSince ??= Date.now();
    const pause = Math.min(PAUSE_MS, typingSince + LONGEST_UNSAVED_MS - Date.now());
    saveIn(secondsLeft() < LAST_SECONDS ? 100 : pause);
  });
  box.control.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.target.matches("textarea")) return;
    event.preventDefault();
    box.next?.focus();
  });
}

function wayTo(box, name) {
  const onclick = () => (byId("sure").close(), box.focus());
  return element("button", { type: "button", onclick }, name);
}

byId("hand-in").addEventListener("click", () => {
  const conflict = boxes.get([...draft.conflicts.keys()][0]);
  if (conflict) return conflict.focus();
  byId("trouble").hidden = true;
  const count = () => {
    const given = [...boxes.values()].filter((box) => box.value.trim());
    const unreadable = given.filter((box) => box.reading.dataset.state === "unreadable");
    const blank = [...boxes.values()].find((box) => !box.value.trim());
    byId("tally").textContent = say("given", { count: given.length, total: boxes.size });
    const warning = element("strong", {}, say("given_unreadable", { count: unreadable.length }));
    if (unreadable.length) byId("tally").append(" ", warning);
    byId("to-check").replaceChildren(
      ...unreadable.slice(0, MOST_NAMED).map((box) => wayTo(box, box.symbol())),
      ...(blank ? [wayTo(blank, say("first_blank"))] : []),
    );
  };
  count();
  byId("sure").showModal();
  if (hasUnsent()) exchange("save").then(count);
});

byId("confirm").addEventListener("click", async ({ target }) => {
  target.disabled = true;
  await queue;
  let outcome = draft.conflicts.size ? "changed" : await exchange("hand-in");
  if (outcome === "behind") outcome = await exchange("hand-in");
  if (outcome === "left") return;
  target.disabled = false;
  byId("trouble").textContent = say(outcome === "failed" ? "not_handed_in" : "look_again");
  byId("trouble").hidden = false;
});

form.addEventListener("submit", (event) => event.preventDefault());
addEventListener("online", () => saveIn(0));
document.addEventListener("visibilitychange", () => exchange("save"));
addEventListener("beforeunload", (event) => !isLeaving && draft.pending.size && event.preventDefault());

take(JSON.parse(byId("state").textContent));
saveIn(hasUnsent() ? 0 : Math.min(IDLE_MS, 1000 * secondsLeft() + 300));
showClock();
setInterval(showClock, 500);
