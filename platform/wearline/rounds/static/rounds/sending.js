// Sends waiting entries. One leaves the phone only when the server says that it is stored, and the server stores the
// same entry once however often it arrives, so a lost answer or a second tab does no harm.
import * as clock from "./clock.js";
import { StorageError } from "./database.js";
import { noteSent } from "./receipts.js";
import { allEntries, amendEntry, getEntry, getPhoto, removeEntry } from "./store.js";

const RETRY_MS = 15_000;
const SESSION_WAIT_MS = 15_000;
const UPLOAD_WAIT_MS = 300_000;
const REFUSALS = { 400: "unreadable", 403: "forbidden", 404: "forbidden", 413: "tooLarge" };

// Its "outcome" event tells how a try went: "sent", "refused", "no-signal", "signed-out", "other-author", "trouble",
// "no-storage" or "storage-back". Its "session" event follows each answer on who is signed in.
export const news = new EventTarget();
const underWay = new Set();
let queue = Promise.resolve();
let isRoundQueued = false;
let hasStorageFailed = false;

// One at a time and oldest first, so that a defect's description never overtakes the tap that reported it.
const inTurn = (work) => (queue = queue.then(work, work));

function tell(outcome) {
  hasStorageFailed = outcome === "no-storage";
  news.dispatchEvent(new CustomEvent("outcome", { detail: outcome }));
}

// `isAttended` says that its author is looking at the form, and can answer a query about a value.
// The entry need not be in the phone's storage.
export function send(entry, isAttended = false) {
  underWay.add(entry.id);
  const sending = inTurn(async () => ((await sendWaiting()) ? attempt(entry, isAttended) : { outcome: "no-signal" }));
  return sending.finally(() => underWay.delete(entry.id));
}

export function sendAll() {
  if (isRoundQueued) return queue;
  isRoundQueued = true;
  return inTurn(() => {
    isRoundQueued = false;
    return sendWaiting();
  });
}

// Gives false if there is no signal.
async function sendWaiting() {
  try {
    const entries = await allEntries();
    if (hasStorageFailed) tell("storage-back");
    for (const { id } of entries) {
      const entry = await getEntry(id); // Afresh: it may have gone while an earlier one was being sent.
      if (entry?.state !== "waiting" || underWay.has(id)) continue;
      if ((await attempt(entry, false)).outcome === "no-signal") return false;
    }
  } catch {
    tell("no-storage");
  }
  return true;
}

async function attempt(entry, isAttended) {
  const failure = (error) => ({ outcome: error instanceof StorageError ? "no-storage" : "no-signal" });
  const result = await deliver(entry, isAttended).catch(failure);
  tell(result.outcome);
  return result;
}

export function keepSending() {
  addEventListener("online", sendAll);
  document.addEventListener("visibilitychange", () => document.hidden || sendAll());
  // "online" does not fire when a signal was there all along but too weak. With nothing waiting, this sends nothing.
  setInterval(sendAll, RETRY_MS);
  return sendAll();
}

export async function askSession() {
  const url = document.getElementById("outbox").dataset.session;
  const session = await (await fetch(url, { signal: AbortSignal.timeout(SESSION_WAIT_MS) })).json();
  clock.setBy(session.now);
  news.dispatchEvent(new Event("session"));
  return session;
}

async function deliver(entry, isAttended) {
  const session = await askSession();
  if (session.user === null) return { outcome: "signed-out" };
  if (String(session.user) !== entry.author) return { outcome: "other-author" };
  const photos = await Promise.all(entry.photos.map(getPhoto));
  if (!photos.every(Boolean) && !(await getEntry(entry.id))) return { outcome: "sent" }; // By another tab.
  const response = await fetch(entry.url, {
    method: "POST",
    body: bodyOf(entry, photos.filter(Boolean), isAttended),
    headers: { Accept: "application/json", "X-CSRFToken": session.token },
    redirect: "manual",
    signal: AbortSignal.timeout(UPLOAD_WAIT_MS),
  });
  if (response.type === "opaqueredirect") return { outcome: "signed-out" };
  const answer = await response.json().catch(() => ({}));
  if (answer.stored) {
    noteSent(entry, answer.now);
    await removeEntry(entry).catch(() => {}); // Then it is sent once more, which stores nothing.
    return { outcome: "sent", next: answer.next };
  }
  if (answer.waits) return { outcome: "other-author" };
  if (!(response.status in REFUSALS)) return { outcome: "trouble" };
  const refusal = answer.faults ? answer : { faults: {}, queries: {}, cause: REFUSALS[response.status] };
  await amendEntry(entry.id, { state: "refused", refusal }).catch(() => {}); // Then it is refused once more.
  return { outcome: "refused", refusal };
}

function bodyOf(entry, photos, isAttended) {
  const body = new FormData();
  for (const [name, value] of entry.fields) body.append(name, value);
  body.set("author", entry.author);
  if (!isAttended) body.set("unattended", "yes");
  for (const photo of photos) body.append("photos", photo);
  return body;
}
