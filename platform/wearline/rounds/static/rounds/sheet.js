// The inspection form. What is typed is kept on the phone at once, and Save hands it to the queue.
import * as clock from "./clock.js";
import { report, showReported } from "./defects.js";
import { draft, leftBehind, moves, startDraft, takeOver } from "./drafts.js";
import * as entries from "./entry.js";
import * as lines from "./lines.js";
import { box, here, showEntries } from "./outbox.js";
import { isPresent } from "./person.js";
import { addPhotos } from "./photos.js";
import { savedSince } from "./receipts.js";
import { send } from "./sending.js";
import * as store from "./store.js";
import { switchUnits } from "./units.js";

const ANSWER_WAIT_MS = 8000;
const KEEP_AGAIN_MS = 5000;
const DAY_MS = 86_400_000;
const { form } = lines;
const saveButton = form.querySelector("[data-save]");

let editing = draft; // Or the id, state and refusal of the refused entry that is being mended.
let isBlank = true;
let isUnkept = false;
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
  written.then(() => showUnkept(false), () => showUnkept(true));
}

function showUnkept(hasFailed) {
  isUnkept = hasFailed;
  showNote("no-storage", hasFailed);
}

function onInput({ target }) {
  const line = target.closest("[data-line]");
  if (target.name === "units") {
    for (const one of lines.allLines()) switchUnits(one, units, target.value);
    units = target.value;
  } else if (target.name === "date") {
    entries.fitTimeToDate();
  } else if (target.matches("[data-value]")) {
    lines.clearMarks(line);
  } else if (target.matches("select") && target.value) {
    // A radio button cannot be unticked, so "not taken" does it.
    for (const radio of line.querySelectorAll("[type=radio]")) radio.checked = false;
  }
  if (line) entries.noteTime(line, target.name, editing !== draft);
  keepTyping();
}

function onChange({ target }) {
  if (target.closest("[data-line]")) check(target.closest("[data-line]"));
  if (target.name !== "photos") return;
  const files = [...target.files];
  target.value = "";
  photosStored = photosStored
    .then(() => addPhotos(files, entries.setup))
    .then(entries.showGeneralFault, () => entries.showGeneralFault(lines.words.unreadPhoto))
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
  if (form.inert || !isPresent()) return;
  const [troubled] = lines.allLines().filter((line) => !check(line));
  if (troubled) return troubled.querySelector("input, textarea").focus();
  const entry = entries.readForm();
  if (entries.isEmpty(entry)) return entries.showGeneralFault(lines.words.empty);
  form.inert = true; // While it is on its way, neither a second tap nor more typing can slip in.
  const isKept = await store.putEntry(entry, editing.id).then(() => true, () => false);
  const { outcome, next, refusal } = await (isKept ? sendKept(entry) : send(entry, true));
  form.inert = false;
  if (!isKept && outcome !== "sent") { // The form holds the only copy.
    showUnkept(true);
    return refusal ? entries.showRefusal({ ...entry, refusal }) : entries.showGeneralFault(lines.words.unsent);
  }
  if (!isKept) store.removeEntry({ ...entry, id: editing.id }).catch(() => {});
  history.replaceState(null, "", outcome === "refused" ? `#mend=${entry.id}` : here);
  await (outcome === "refused" ? show({ ...entry, state: "refused", refusal }) : blank());
  await showSaved();
  if (next) location.assign(next);
  else scrollTo(0, 0);
}

// Gives how sending went, unless that takes long: the entry is safe in the queue either way.
function sendKept(entry) {
  navigator.storage?.persist?.();
  const patience = new Promise((resolve) => setTimeout(resolve, ANSWER_WAIT_MS, {}));
  return Promise.race([send(entry, true), patience]);
}

async function reportDefect(event) {
  event.preventDefault();
  await photosStored;
  if (!isPresent() || !(await report(event.submitter))) return;
  // Photos that were all there was on the form have gone with the report.
  const entry = entries.readForm(editing);
  if (editing === draft && entry.photos.length && entries.isEmpty({ ...entry, photos: [] })) await discard();
}

async function blank() {
  [editing, isBlank] = [draft, true];
  for (const name of ["restored", "moved"]) showNote(name, false);
  showUnkept(false);
  await entries.blankForm();
  lines.showProgress();
}

async function discard() {
  const entry = entries.readForm(draft);
  await blank();
  await store.removeEntry(entry).catch(() => showUnkept(true));
}

async function showSaved() {
  for (const saved of await savedSince(entries.setup.madeAt)) (saved.text ? showReported : lines.markSaved)(saved);
  lines.showProgress();
}

// The entry that the address names, or else the draft that belongs on this form. Nothing if the form is to stay as it is.
async function entryToShow() {
  const mine = (await store.allEntries()).filter((entry) => entry.author === box.dataset.user && entry.url === here);
  const asked = new URLSearchParams(location.hash.slice(1));
  const refused = mine.find((entry) => entry.state === "refused" && entry.id === asked.get("mend"));
  if (refused) return refused;
  const drafts = mine.filter((entry) => entry.state === "draft");
  const named = drafts.find((entry) => entry.id === asked.get("draft"));
  if (asked.has("draft")) history.replaceState(null, "", here);
  if (draft.id && !named) return null;
  const wanted = named ?? (await leftBehind(drafts));
  // What somebody typed before this script had run is not replaced.
  return wanted && (draft.id || entries.isEmpty(entries.readForm())) ? takeOver(wanted) : null;
}

async function load() {
  try {
    const found = await entryToShow();
    if (found) await show(found);
    else if (editing !== draft) await blank();
  } catch {
    showUnkept(true);
  }
  if (!draft.id) startDraft();
  await Promise.all([showSaved(), showEntries()]);
}

async function show(entry) {
  const isRefused = entry.state === "refused";
  if (isRefused) startDraft(); // What the form held until now stays a draft, and is listed as one.
  editing = isRefused ? { id: entry.id, state: entry.state, refusal: entry.refusal } : draft;
  isBlank = false;
  await entries.fillForm(entry);
  units = form.elements.units.value;
  lines.allLines().forEach(check);
  if (isRefused) entries.showRefusal(entry);
  showNote("restored", !isRefused);
  showNote("moved", false);
}

async function onMoved() {
  if (editing !== draft) return;
  await blank();
  showNote("moved", true);
}

function nextPiece({ target }) {
  const list = target.closest("[data-line]").querySelector("textarea");
  if (list.value.trim()) list.value = `${list.value.trimEnd()}\n`;
  list.focus();
  list.scrollTop = list.scrollHeight;
}

if ("refused" in form.dataset) {
  startDraft();
} else {
  form.elements.key.value = store.newId();
  if (!entries.isDatedByHand()) entries.setToNow();
  await load();
  if (isBlank) for (const line of lines.allLines()) entries.noteTime(line, "", false);
}
for (const name of ["beforeinput", "click"]) form.addEventListener(name, (event) => isPresent() || event.preventDefault());
form.addEventListener("input", onInput);
form.addEventListener("change", onChange);
form.addEventListener("keydown", onKey);
form.addEventListener("submit", save);
form.querySelector("[data-start-again]").addEventListener("click", ({ target }) => confirm(target.dataset.question) && discard());
document.getElementById("defect-report").addEventListener("submit", reportDefect);
moves.addEventListener("moved", onMoved);
addEventListener("hashchange", load);
document.addEventListener("visibilitychange", showSaved);
addEventListener("beforeunload", (event) => isUnkept && !isBlank && event.preventDefault());
setInterval(() => isUnkept && !form.inert && keepTyping(), KEEP_AGAIN_MS);
for (const button of form.querySelectorAll("[data-next-piece]")) {
  button.hidden = false;
  button.addEventListener("click", nextPiece);
}
if (isBlank && !entries.isEmpty(entries.readForm())) keepTyping(); // Somebody was quicker than this script.
form.dataset.ready = "";
