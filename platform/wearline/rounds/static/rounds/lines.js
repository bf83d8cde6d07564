// The lines of the form: what each holds, its fault, and the query about a surprising value.
import { inWords } from "./clock.js";
import { readValues, sideOf } from "./numbers.js";
import { copyOf } from "./outbox.js";

export const form = document.getElementById("sheet");
export const words = form.querySelector("template[data-words]").dataset;
export const allLines = () => [...form.querySelectorAll("[data-line]")];
export const keyOf = (name) => name.match(/^[a-z]+-\d+/)?.[0];
export const lineFor = (name) => form.querySelector(`[data-line="${keyOf(name)}"]`);

const inputOf = (line) => line.querySelector("[data-value]");
const valuesOf = (input) => readValues(input.value, input.matches("textarea"));

// What the line says, in words: for the list of what is waiting. Empty if it says nothing.
export function textOf(line) {
  const said = [...line.querySelectorAll("input:not([type=checkbox]), textarea, select")].map((control) => {
    if (control.type === "radio") return control.checked ? control.parentElement.textContent : "";
    if (!control.value.trim()) return "";
    if (control.matches("select")) return control.selectedOptions[0].text;
    const unit = control.matches("[data-value]") && line.querySelector(`.value .in-${form.elements.units.value}`);
    return `${control.value.trim()} ${unit ? unit.textContent : ""}`.trim();
  });
  return said.filter(Boolean).join(", ");
}

export function showFault(line, message) {
  Object.assign(line.querySelector("[data-fault]"), { hidden: !message, textContent: message });
  inputOf(line)?.setAttribute("aria-invalid", Boolean(message));
}

// A confirmation carries the text that was confirmed, so it never holds for another value.
export function showQuery(line, message) {
  const query = line.querySelector("[data-query]");
  if (!query) return showFault(line, message);
  const sure = query.querySelector("input");
  if (!message) sure.checked = false;
  sure.value = inputOf(line).value;
  query.hidden = !message;
  query.querySelector("[data-words]").textContent = message;
}

export function clearMarks(line) {
  showQuery(line, "");
  showFault(line, "");
}

// Whether the line can be sent. `days` is the age of the page, or null if its ranges do not apply to the date given.
export function check(line, days) {
  const input = inputOf(line);
  const values = input ? valuesOf(input).filter((value) => value !== null) : [];
  const isAnswered = values.length || line.querySelector("[type=radio]:checked");
  const hasBoth = isAnswered && line.querySelector("select")?.value;
  const fault = values.find((value) => typeof value === "string") ?? (hasBoth ? "both" : null);
  showFault(line, fault ? words[fault] : "");
  if (fault || !input) return !fault;
  const rule = JSON.parse(line.dataset.rule);
  const side = days !== null && values.map((value) => sideOf(value, rule, form.elements.units.value, days)).find(Boolean);
  if (side) showQuery(line, rule[side]);
  return !line.querySelector("[data-query]:not([hidden]) input:not(:checked)");
}

// A field of a kept entry that this page no longer has: it stays in view, to be sent or cleared.
export function addStray(name, title) {
  const line = copyOf(form.querySelector("template[data-stray]"));
  Object.assign(line.dataset, { line: name, title, stray: "" });
  line.querySelector("span").textContent = title;
  line.querySelector("input").name = name;
  const strays = form.querySelector("[data-strays]");
  strays.append(line);
  strays.hidden = false;
}

export function removeStrays() {
  for (const line of form.querySelectorAll(".line[data-stray]")) line.remove();
  form.querySelector("[data-strays]").hidden = true;
}

export function showProgress() {
  const lines = [...form.querySelectorAll(".line.point, .line.check")];
  const done = lines.filter((line) => "answered" in line.dataset || textOf(line)).length;
  const progress = form.querySelector("[data-progress]");
  progress.hidden = lines.length < 2;
  progress.querySelector("[data-done]").textContent = done;
  progress.querySelector("[data-all]").textContent = lines.length;
  Object.assign(progress.querySelector("progress"), { max: lines.length || 1, value: done });
}

export function markSaved({ key, time }) {
  const note = lineFor(key)?.querySelector("[data-queued]");
  if (!note) return;
  note.hidden = false;
  note.querySelector("time").textContent = inWords(time);
  note.closest("[data-line]").dataset.answered = "";
}
