// What this phone holds, in IndexedDB, which outlasts a reload, a closed tab and a sign-in, with or without HTTPS.
//
// An entry is { id, state, author, authorName, url, title, time, fields, shown, lines, photos, refusal }. Its state is
// "draft" (being typed), "waiting" (saved, to be sent) or "refused". Photos lie apart, so that typing stays quick.
import { transact } from "./database.js";

export const changes = new EventTarget();
const otherTabs = new BroadcastChannel("wearline-entries");
otherTabs.onmessage = () => changes.dispatchEvent(new Event("change"));

// A photo is held here until its entry is stored, so it can still be sent if the storage fails.
const unstored = new Map();

// Not randomUUID, which needs HTTPS.
export const newId = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

async function write(work) {
  const result = await transact("readwrite", work);
  changes.dispatchEvent(new Event("change"));
  otherTabs.postMessage("");
  return result;
}

export async function allEntries() {
  const found = await transact("readonly", (entries) => entries.getAll());
  return found.sort((one, other) => one.time - other.time);
}

export const getEntry = (id) => transact("readonly", (entries) => entries.get(id));

// One step, so that an entry is never in both places, or in neither.
export async function putEntry(entry, inPlaceOf = entry.id) {
  await write((entries, photos) => {
    entries.delete(inPlaceOf);
    entries.put(entry);
    for (const id of entry.photos) if (unstored.has(id)) photos.put(unstored.get(id));
  });
  for (const id of entry.photos) unstored.delete(id);
}

// Gives the entry as it was, or nothing if another tab has removed it meanwhile.
export function amendEntry(id, details) {
  return write((entries) => {
    const request = entries.get(id);
    request.onsuccess = () => {
      if (!request.result) return;
      entries.delete(id);
      entries.put({ ...request.result, ...details });
    };
    return request;
  });
}

export function removeEntry(entry) {
  return write((entries, photos) => {
    entries.delete(entry.id);
    for (const id of entry.photos) photos.delete(id);
  });
}

// As bytes: Safari cannot always store a File, and a camera's temporary file may be gone by the time it is sent.
export async function addPhoto(file) {
  const photo = { id: newId(), name: file.name, type: file.type, bytes: await file.arrayBuffer() };
  unstored.set(photo.id, photo);
  return photo.id;
}

export async function getPhoto(id) {
  const photo = unstored.get(id) ?? (await transact("readonly", (_entries, photos) => photos.get(id)));
  return photo && new File([photo.bytes], photo.name, { type: photo.type });
}

export function removePhoto(id) {
  unstored.delete(id);
  return transact("readwrite", (_entries, photos) => photos.delete(id));
}
