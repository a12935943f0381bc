// The answers of an exam, between this page and the server.
//
// A change stays `pending`, in the browser's storage too, until the server has acknowledged it.
// The server takes changes only from a page that knows its latest revision. Any other page gets
// the server's answers, and merges: a box changed on one side takes that change, and one changed
// on both sides is a conflict, which is not sent until the student has chosen.

import { kept } from "./page.js";

export class Draft {
  pending = new Map();
  conflicts = new Map();

  constructor(code, columns) {
    this.columns = columns;
    this.key = (column) => `exam.${code}.${column}`;
    for (const column of columns) {
      const change = kept.get(this.key(column));
      if (change) this.pending.set(column, change);
    }
  }

  value(column) {
    return this.pending.get(column)?.value ?? this.answers[column] ?? "";
  }

  type(column, value) {
    const earlier = this.pending.get(column) ?? { base: this.answers[column] ?? "", sent: [] };
    this.#hold(column, { ...earlier, value });
  }

  /** The changes to send. They are noted, since the server may take them and its reply be lost. */
  send() {
    const answers = {};
    for (const [column, change] of this.pending) {
      if (this.conflicts.has(column)) continue;
      answers[column] = change.value;
      this.#hold(column, { ...change, sent: [...new Set([...change.sent, change.value])] });
    }
    return { revision: this.revision, answers };
  }

  acknowledge(answers, revision) {
    this.revision = revision;
    Object.assign(this.answers, answers);
    for (const [column, value] of Object.entries(answers)) {
      const change = this.pending.get(column);
      if (change?.value === value) this.#drop(column);
      else if (change) this.#hold(column, { ...change, base: value, sent: [] });
    }
  }

  /** Take the server's answers, and return the columns that this changes on the page. */
  merge(answers, revision) {
    const before = this.answers && this.columns.map((column) => this.value(column));
    Object.assign(this, { answers, revision });
    this.conflicts.clear();
    for (const [column, change] of this.pending) {
      const theirs = answers[column] ?? "";
      if (theirs === change.value) this.#drop(column);
      else if (theirs === change.base || change.sent.includes(theirs)) this.#hold(column, { ...change, base: theirs });
      else this.conflicts.set(column, theirs);
    }
    return this.columns.filter((column, n) => before?.[n] !== this.value(column));
  }

  choose(column, keepsOwn) {
    const theirs = this.conflicts.get(column);
    this.conflicts.delete(column);
    if (keepsOwn) this.#hold(column, { ...this.pending.get(column), base: theirs, sent: [] });
    else this.#drop(column);
  }

  #hold(column, change) {
    this.pending.set(column, change);
    this.isKept = kept.set(this.key(column), change);
  }

  #drop(column) {
    if (kept.get(this.key(column))?.value === this.pending.get(column).value) kept.set(this.key(column), undefined);
    this.pending.delete(column);
  }
}
