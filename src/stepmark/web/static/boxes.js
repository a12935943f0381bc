// The answer boxes of a sheet, and the notes under them.

import { element, say } from "./page.js";

class Box {
  constructor(control, number) {
    this.control = control;
    this.field = control.name ?? control.dataset.box;
    this.step = this.field.slice(this.field.indexOf(":") + 1);
    this.column = this.field.replace(":", ".");
    this.name = control.getAttribute("aria-label");
    this.radios = [...control.querySelectorAll("input")];
    this.table = control.closest(".table-scroll");
    this.holder = control.closest(this.table ? "td" : ".answer");
    this.reading = element("p", { className: "reading", id: `reading-${number}` });
    this.notes = element("div", { className: "notes", id: `notes-${number}` });
    this.trouble = element("p", { className: "reading" });
    control.setAttribute("aria-describedby", `${this.reading.id} ${this.notes.id}`);
    this.holder.append(this.reading);
    this.notes.append(this.trouble);
    if (this.table && !this.table.nextElementSibling?.matches(".table-notes")) {
      this.table.after(element("div", { className: "table-notes" }));
    }
    (this.table?.nextElementSibling ?? this.holder).append(this.notes);
    // A radio button cannot be cleared by itself, and a blank may be what the student wants.
    for (const radio of this.radios) {
      radio.addEventListener("click", () => radio.value === this.chosen && this.clear());
      radio.addEventListener("keydown", ({ key }) => ["Backspace", "Delete"].includes(key) && this.clear());
      radio.addEventListener("input", () => (this.chosen = this.value));
    }
  }

  get value() {
    return this.radios.length ? (this.radios.find((radio) => radio.checked)?.value ?? "") : this.control.value;
  }

  set value(text) {
    if (!this.radios.length && this.control.value !== text) this.control.value = text;
    for (const radio of this.radios) radio.checked = radio.value === text;
    this.chosen = text;
  }

  clear() {
    this.value = "";
    this.control.dispatchEvent(new Event("input", { bubbles: true }));
  }

  focus() {
    (this.radios.find((radio) => radio.checked) ?? this.radios[0] ?? this.control).focus();
  }

  /** How a note under a table names this box. */
  symbol() {
    return this.holder.querySelector("template")?.content.cloneNode(true) ?? this.name;
  }

  /** `html` is the server's own markup, in which it has escaped whatever was typed. */
  showReading({ state, html, brief } = { state: "none", html: "" }) {
    this.reading.dataset.state = this.trouble.dataset.state = state;
    this.reading.innerHTML = html;
    this.trouble.replaceChildren();
    if (this.table && brief) this.reading.textContent = brief;
    if (this.table && state === "unreadable") {
      this.trouble.append(this.symbol(), ": ", ...this.reading.childNodes);
      this.reading.textContent = say("unreadable");
    }
    this.control.ariaInvalid = state === "unreadable" ? "true" : null;
  }
}

/** On a narrow screen a row is a card, where each cell needs its column's heading. */
function headCells(table) {
  const titles = [...table.tHead.rows[0].cells];
  for (const cell of table.querySelectorAll("tbody td")) {
    const title = titles[cell.cellIndex].cloneNode(true).childNodes;
    cell.prepend(element("span", { className: "column", ariaHidden: "true" }, ...title));
  }
}

export function boxesOf(form) {
  form.querySelectorAll("table.boxes").forEach(headCells);
  const boxes = [...form.querySelectorAll("[data-box]")].map((control, number) => new Box(control, number));
  boxes.forEach((box, number) => (box.next = boxes[number + 1]));
  return boxes;
}
