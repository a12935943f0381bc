// A student's record, kept in the browser: for each variant, how each box went at first check.

import { kept } from "./page.js";

const MOST_VARIANTS = 40;
export const stepOf = (box) => box.split("[")[0];

export const attempt = (exercise, seed) =>
  kept.get(`practice.${exercise}.${seed}`, { answers: {}, checked: {}, hints: {}, first: {}, mistakes: {} });

export function keep(exercise, seed, state) {
  state.begun ??= Date.now();
  for (const old of attempts(exercise).slice(0, -MOST_VARIANTS)) {
    if (old.seed !== seed) kept.set(`practice.${exercise}.${old.seed}`, undefined);
  }
  return kept.set(`practice.${exercise}.${seed}`, state);
}

export const attempts = (exercise) =>
  kept
    .keys(`practice.${exercise}.`)
    .map((key) => ({ ...kept.get(key), seed: key.split(".").pop() }))
    .sort((a, b) => a.begun - b.begun);

/** Mastered: right at the first check, with no hint, in the last two variants where it was tried. */
export function standing(history, step) {
  const outcomes = history
    .map(({ first }) => Object.entries(first).filter(([box]) => stepOf(box) === step))
    .filter((boxes) => boxes.length)
    .map((boxes) => boxes.every(([, isRight]) => isRight));
  if (!outcomes.length) return "untried";
  if (!outcomes.at(-1)) return "to_practise";
  return outcomes.at(-2) ? "mastered" : "right_once";
}

/** The named mistakes that were made in more than one variant, commonest first. */
export function repeatedMistakes(history) {
  const found = new Map();
  for (const { mistakes } of history) {
    for (const [key, mistake] of Object.entries(mistakes)) {
      found.set(key, { ...mistake, count: (found.get(key)?.count ?? 0) + 1 });
    }
  }
  return [...found.values()].filter(({ count }) => count > 1).sort((a, b) => b.count - a.count);
}
