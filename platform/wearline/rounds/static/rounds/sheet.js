// The inspection form. What is typed is kept on the phone at once, and Save hands it to the queue.
import * as clock from "./clock.js";
import * as entries from "./entry.js";
import * as lines from "./lines.js";
import { box, here } from "./outbox.js";
import { addPhotos } from "./photos.js";
import { send } from "./sending.js";
import * as store from "./store.js";

const ANSWER_WAIT_MS = 8000;
const DAY_MS = 86_400_000;
const { form } = lines;
const saveButton = form.querySelector("[data-save]");
const draft = { id: `draft ${box.dataset.user} ${here}`, state: "draft" };

let editing = draft; // Or the id, state and refusal of the refused entry that is being mended.
let isBlank = true;
let units = form.elements.units.value;
let photosStored = Promise.resolve();

const showNote = (name, isShown) => (form.querySelector(`[data-note="${name}"]`).hidden = !isShown);

function check(line) {
  const days = Math.max(0, clock.now() - entries.setup.madeAt) / DAY_MS;
  const isToday = form.elements.date.value === clock.inZone(clock.now(), entries.setup.zone).date;
  return lines.check(line, entries.isDatedByHand() && !isToday ? null : days);
}

function keepTyping() {
  // An entry is dated when its first value is typed, not when its page was fetched.
  if (isBlank && !entries.isDatedByHand()) entries.setToNow();
  const entry = entries.readForm(editing);
  isBlank = entries.isEmpty(entry);
  lines.showProgress();
  const written = isBlank && editing === draft ? store.removeEntry(entry) : store.putEntry(entry);
  written.catch(() => showNote("no-storage", true));
}

function onInput({ target }) {
  if (target.name === "units") {
    for (const line of lines.allLines()) lines.switchUnits(line, units, target.value);
    units = target.value;
  } else if (target.name === "date") {
    entries.fitTimeToDate();
  } else if (target.matches("[data-value]")) {
    lines.clearMarks(target.closest("[data-line]"));
  } else if (target.matches("select") && target.value) {
    // A radio button cannot be unticked, so "not taken" does it.
    for (const radio of target.closest("[data-line]").querySelectorAll("[type=radio]")) radio.checked = false;
  }
  keepTyping();
}

function onChange({ target }) {
  if (target.closest("[data-line]")) check(target.closest("[data-line]"));
  if (target.name !== "photos") return;
  const files = [...target.files];
  target.value = "";
  photosStored = photosStored
    .then(() => addPhotos(files, entries.setup))
    .then(entries.showGeneralFault, () => showNote("no-storage", true))
    .then(keepTyping);
}

// The number pad's Next key goes on to the next value, unless this one needs another look.
function onKey(event) {
  if (event.key !== "Enter" || !event.target.matches("input[data-value]")) return;
  event.preventDefault();
  if (!check(event.target.closest("[data-line]"))) return;
  const stops = [...form.querySelectorAll("[data-value], .line [value=pass]"), saveButton];
  stops[stops.indexOf(event.target) + 1].focus();
}

async function save(event) {
  event.preventDefault();
  await photosStored;
  if (form.inert) return;
  const [troubled] = lines.allLines().filter((line) => !check(line));
  if (troubled) return troubled.querySelector("input, textarea").focus();
  const entry = entries.readForm();
  if (entries.isEmpty(entry)) return entries.showGeneralFault(lines.words.empty);
  form.inert = true; // While it is on its way, neither a second tap nor more typing can slip in.
  const { outcome, next } = await queue(entry).catch(() => ({ outcome: "not-kept" }));
  form.inert = false;
  if (outcome === "not-kept") return sendPlainly();
  history.replaceState(null, "", outcome === "refused" ? `#mend=${entry.id}` : here);
  if (outcome !== "refused") await entries.blankForm();
  await load();
  if (outcome === "sent") location.assign(next);
  else scrollTo(0, 0);
}

// The phone's storage is full. With a signal, the browser can still send the form itself, though not its photos.
function sendPlainly() {
  showNote("no-storage", true);
  if (navigator.onLine && !entries.readForm().photos.length) form.submit();
}

// Gives how sending went, unless that takes long: the entry is safe in the queue either way.
async function queue(entry) {
  await store.putEntry(entry, editing.id);
  navigator.storage?.persist?.();
  const patience = new Promise((resolve) => setTimeout(resolve, ANSWER_WAIT_MS, {}));
  return Promise.race([send(entry, true), patience]);
}

async function reportDefect(event) {
  event.preventDefault();
  const { name, value } = event.submitter;
  const line = lines.lineFor(name);
  const fields = [["key", store.newId()], ["moment", new Date(clock.now()).toISOString()], [name, value]];
  const entry = entries.newEntry({ fields, lines: [{ key: name, title: line.dataset.title, text: value }] });
  event.submitter.disabled = true;
  await store.putEntry(entry);
  line.querySelector("[data-reported]").hidden = false;
  send(entry);
}

// Puts on the form the refused entry that the address names, or else this page's draft.
async function load() {
  const mine = (await store.allEntries()).filter((entry) => entry.author === box.dataset.user && entry.url === here);
  const refused = mine.find((entry) => entry.state === "refused" && location.hash === `#mend=${entry.id}`);
  const found = refused ?? mine.find((entry) => entry.id === draft.id);
  if (found) await entries.fillForm(found);
  else if (editing !== draft) await entries.blankForm();
  editing = refused ? { id: refused.id, state: refused.state, refusal: refused.refusal } : draft;
  units = form.elements.units.value;
  if (found) lines.allLines().forEach(check);
  if (refused) entries.showRefusal(refused);
  isBlank = !found;
  showNote("restored", found && !refused);
  mine.filter((entry) => entry.state === "waiting").forEach(lines.markQueued);
  lines.showProgress();
}

async function startAgain({ target }) {
  if (!confirm(target.dataset.question)) return;
  await store.removeEntry(entries.readForm(draft));
  await entries.blankForm();
  await load();
}

function nextPiece({ target }) {
  const list = target.closest("[data-line]").querySelector("textarea");
  if (list.value.trim()) list.value = `${list.value.trimEnd()}\n`;
  list.focus();
  list.scrollTop = list.scrollHeight;
}

// With no storage, this stays a plain form that the browser sends.
if (await store.isAvailable) {
  if (!("refused" in form.dataset)) {
    form.elements.key.value = store.newId();
    if (!entries.isDatedByHand()) entries.setToNow();
    await load();
  }
  form.addEventListener("input", onInput);
  form.addEventListener("change", onChange);
  form.addEventListener("keydown", onKey);
  form.addEventListener("submit", save);
  form.querySelector("[data-start-again]").addEventListener("click", startAgain);
  document.getElementById("defect-report").addEventListener("submit", reportDefect);
  addEventListener("hashchange", load);
  for (const button of form.querySelectorAll("[data-next-piece]")) {
    button.hidden = false;
    button.addEventListener("click", nextPiece);
  }
  if (!entries.isEmpty(entries.readForm())) keepTyping(); // Somebody was quicker than this script.
  form.dataset.ready = "";
} else {
  showNote("no-storage", true);
}
