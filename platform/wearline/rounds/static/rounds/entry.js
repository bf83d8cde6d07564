// Between the form and an entry that the phone can keep.
import * as clock from "./clock.js";
import * as lines from "./lines.js";
import { box, here, reasonFor } from "./outbox.js";
import { photoIds, showPhotos } from "./photos.js";
import { newId } from "./store.js";
import * as units from "./units.js";

const { form } = lines;
const fields = form.elements;
const valueInputs = () => [...form.querySelectorAll("[data-value]")];
// When each line was answered, by its key.
const typedAt = new Map();
export const setup = JSON.parse(document.getElementById("sheet-setup").textContent);

export const isEmpty = (entry) => !entry.lines.length && !entry.photos.length && !fields.note.value.trim();

export function newEntry(details) {
  const author = { author: fields.author.value || box.dataset.user, authorName: box.dataset.name };
  return { id: newId(), state: "waiting", url: here, title: setup.title, time: clock.now(), photos: [], ...author, ...details };
}

// A line is dated by its answer, not by a remark added later. Mending a refused one does not measure it again.
export function noteTime(line, name, isMending) {
  const key = lines.keyOf(line.dataset.line);
  const isAnswer = [key, `${key}-skip`].includes(name);
  const isSound = Date.parse(typedAt.get(key)) <= clock.now();
  if (isMending && (isSound || !typedAt.has(key))) return;
  if (!lines.textOf(line)) typedAt.delete(key);
  else if (isAnswer || !isSound) typedAt.set(key, new Date(clock.now()).toISOString());
}

export function readForm(details) {
  const typed = new Map([...new FormData(form)].filter(([name, value]) => typeof value === "string" && name !== "csrfmiddlewaretoken"));
  const converted = valueInputs().filter((input) => units.exactText(input) !== input.value);
  for (const input of converted) {
    for (const name of [input.name, `${input.name}-sure`]) if (typed.has(name)) typed.set(name, units.exactText(input));
  }
  const all = lines.allLines().map((line) => ({ key: line.dataset.line, title: line.dataset.title, text: lines.textOf(line) }));
  const said = all.filter((line) => line.text);
  for (const key of said.map((line) => lines.keyOf(line.key))) typed.set(`${key}-at`, typedAt.get(key) ?? "");
  return newEntry({
    fields: [...typed].filter(([, value]) => value.trim()),
    shown: Object.fromEntries(converted.map((input) => [input.name, units.shownIn(input)])),
    lines: said,
    photos: photoIds(),
    ...details,
  });
}

export async function fillForm(entry) {
  clear();
  for (const name of ["date", "date_time", "gauge", "calibrated"]) fields[name].value = "";
  for (const [name, value] of entry.fields) {
    if (name.endsWith("-at")) typedAt.set(lines.keyOf(name), value);
    if (/-(at|sure)$/.test(name) && !fields[name]) continue;
    if (!fields[name]) lines.addStray(name, entry.lines.find(({ key }) => `${name}-`.startsWith(`${key}-`))?.title ?? name);
    fields[name].value = value;
    if (fields[name].type === "checkbox") fields[name].checked = true;
    fields[name].closest?.("details")?.setAttribute("open", "");
  }
  for (const input of valueInputs()) if (entry.shown?.[input.name]) units.showIn(input, entry.shown[input.name]);
  await showPhotos(entry.photos);
}

// Ready for the next entry, with the same units and gauge.
export async function blankForm() {
  const kept = ["units", "gauge", "calibrated"].map((name) => [name, fields[name].value]);
  clear();
  for (const [name, value] of kept) fields[name].value = value;
  fields.key.value = newId();
  setToNow();
  await showPhotos([]);
}

function clear() {
  form.reset();
  typedAt.clear();
  valueInputs().forEach(units.forgetSwitch);
  lines.removeStrays();
  lines.allLines().forEach(lines.clearMarks);
  showGeneralFault("");
}

export function setToNow() {
  const moment = new Date(clock.now());
  const local = clock.inZone(moment, setup.zone);
  fields.moment.value = moment.toISOString();
  fields.date.value = local.date;
  fields.date_time.value = local.time;
}

export function isDatedByHand() {
  const local = clock.inZone(fields.moment.value, setup.zone);
  return fields.date.value !== local.date || fields.date_time.value !== local.time;
}

// The time of day that the form filled in belongs to its own day, not to one chosen by hand.
export function fitTimeToDate() {
  const local = clock.inZone(fields.moment.value, setup.zone);
  if (fields.date.value === local.date) fields.date_time.value ||= local.time;
  else if (fields.date_time.value === local.time) fields.date_time.value = "";
}

export function showGeneralFault(message) {
  const notice = Object.assign(form.querySelector("[data-general]"), { hidden: !message, textContent: message });
  if (message) notice.focus();
}

export function showRefusal(entry) {
  const { faults, queries } = entry.refusal;
  const mark = (messages, show) => {
    for (const [name, message] of Object.entries(messages)) if (lines.lineFor(name)) show(lines.lineFor(name), message);
  };
  mark(faults, lines.showFault);
  mark(queries, lines.showQuery);
  showGeneralFault(reasonFor(entry));
}
