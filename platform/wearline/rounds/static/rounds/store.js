// What this phone holds, in IndexedDB, which outlasts a reload, a closed tab and a sign-in, with or without HTTPS.
//
// An entry is { id, state, author, authorName, url, title, time, fields, lines, photos, refusal }. Its state is
// "draft" (being typed), "waiting" (saved, to be sent) or "refused". Photos lie apart, so that typing stays quick.

export const changes = new EventTarget();
const otherTabs = new BroadcastChannel("wearline-entries");
otherTabs.onmessage = () => changes.dispatchEvent(new Event("change"));

const database = new Promise((resolve, reject) => {
  const request = indexedDB.open("wearline", 1);
  request.onupgradeneeded = () => {
    for (const name of ["entries", "photos"]) request.result.createObjectStore(name, { keyPath: "id" });
  };
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

export const isAvailable = database.then(() => true, () => false);

// Not randomUUID, which needs HTTPS.
export const newId = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

async function transact(mode, work) {
  const transaction = (await database).transaction(["entries", "photos"], mode, { durability: "strict" });
  const request = work(transaction.objectStore("entries"), transaction.objectStore("photos"));
  transaction.commit?.();
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request?.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

async function write(work) {
  await transact("readwrite", work);
  changes.dispatchEvent(new Event("change"));
  otherTabs.postMessage("");
}

export async function allEntries() {
  const found = await transact("readonly", (entries) => entries.getAll());
  return found.sort((one, other) => one.time - other.time);
}

export const getEntry = (id) => transact("readonly", (entries) => entries.get(id));

// One step, so that an entry is never in both places, or in neither.
export function putEntry(entry, inPlaceOf = entry.id) {
  return write((entries) => {
    entries.delete(inPlaceOf);
    entries.put(entry);
  });
}

export function removeEntry(entry) {
  return write((entries, photos) => {
    entries.delete(entry.id);
    for (const id of entry.photos) photos.delete(id);
  });
}

// As bytes: Safari cannot always store a File, and a camera's temporary file may be gone by the time it is sent.
export async function putPhoto(file) {
  const photo = { id: newId(), name: file.name, type: file.type, bytes: await file.arrayBuffer() };
  await transact("readwrite", (_entries, photos) => photos.put(photo));
  return photo.id;
}

export async function getPhoto(id) {
  const photo = await transact("readonly", (_entries, photos) => photos.get(id));
  return photo && new File([photo.bytes], photo.name, { type: photo.type });
}

export const removePhoto = (id) => transact("readwrite", (_entries, photos) => photos.delete(id));
