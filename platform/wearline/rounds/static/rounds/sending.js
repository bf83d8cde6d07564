// Sends waiting entries. One leaves the phone only when the server says that it is stored, and the server stores the
// same entry once however often it arrives, so a lost answer or a second tab does no harm.
import * as clock from "./clock.js";
import { allEntries, getEntry, getPhoto, putEntry, removeEntry } from "./store.js";

const RETRY_MS = 15_000;
const SESSION_WAIT_MS = 15_000;
const UPLOAD_WAIT_MS = 300_000;
const REFUSALS = { 400: "unreadable", 403: "forbidden", 404: "forbidden", 413: "tooLarge" };

// Its "outcome" event tells how a try went: "sent", "refused", "no-signal", "signed-out" or "trouble".
export const news = new EventTarget();
const underWay = new Set();

// `isAttended` says that its author is looking at the form, and can answer a query about a value.
export async function send(entry, isAttended = false) {
  underWay.add(entry.id);
  const result = await deliver(entry, isAttended).catch(() => ({ outcome: "no-signal" }));
  underWay.delete(entry.id);
  news.dispatchEvent(new CustomEvent("outcome", { detail: result.outcome }));
  return result;
}

export async function sendAll() {
  for (const { id } of await allEntries()) {
    const entry = await getEntry(id); // Afresh: it may have gone while an earlier one was being sent.
    if (entry?.state !== "waiting" || underWay.has(id)) continue;
    if ((await send(entry)).outcome === "no-signal") return;
  }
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
  return session;
}

async function deliver(entry, isAttended) {
  const session = await askSession();
  if (session.user === null) return { outcome: "signed-out" };
  if (String(session.user) !== entry.author) return { outcome: "other-author" };
  const response = await fetch(entry.url, {
    method: "POST",
    body: await bodyOf(entry, isAttended),
    headers: { Accept: "application/json", "X-CSRFToken": session.token },
    redirect: "manual",
    signal: AbortSignal.timeout(UPLOAD_WAIT_MS),
  });
  if (response.type === "opaqueredirect") return { outcome: "signed-out" };
  const answer = await response.json().catch(() => ({}));
  if (answer.stored) {
    await removeEntry(entry);
    return { outcome: "sent", next: answer.next };
  }
  if (!(response.status in REFUSALS)) return { outcome: "trouble" };
  const refusal = answer.faults ? answer : { faults: {}, queries: {}, cause: REFUSALS[response.status] };
  await putEntry({ ...entry, state: "refused", refusal });
  return { outcome: "refused" };
}

async function bodyOf(entry, isAttended) {
  const body = new FormData();
  for (const [name, value] of entry.fields) body.append(name, value);
  body.set("author", entry.author);
  if (!isAttended) body.set("unattended", "yes");
  for (const photo of await Promise.all(entry.photos.map(getPhoto))) if (photo) body.append("photos", photo);
  return body;
}
