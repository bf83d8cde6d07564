// The connection to IndexedDB. iOS closes it behind a page that is in the background, so it is opened again as needed.

const STORES = ["entries", "photos"];
const OPEN_WAIT_MS = 10_000;
let connection = null;

export class StorageError extends Error {}

// `work` gets the stores, and gives the request whose result is wanted. It may be run twice.
export async function transact(mode, work) {
  for (const isLastTry of [false, true]) {
    const used = (connection ??= open());
    try {
      return await run(await used, mode, work);
    } catch (cause) {
      if (connection === used) connection = null;
      used.then((database) => database.close(), () => {});
      if (isLastTry) throw new StorageError(String(cause), { cause });
    }
  }
}

function open() {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open("wearline", 1);
    request.onupgradeneeded = () => STORES.forEach((name) => request.result.createObjectStore(name, { keyPath: "id" }));
    request.onsuccess = () => resolve(Object.assign(request.result, { onversionchange: ({ target }) => target.close() }));
    request.onerror = () => reject(request.error);
    setTimeout(reject, OPEN_WAIT_MS, "It does not open."); // Safari may never answer.
  });
}

function run(database, mode, work) {
  return new Promise((resolve, reject) => {
    const transaction = database.transaction(STORES, mode, { durability: "strict" });
    const request = work(...STORES.map((name) => transaction.objectStore(name)));
    if (!request?.onsuccess) transaction.commit?.(); // At once, in case the tab is being closed.
    transaction.oncomplete = () => resolve(request?.result);
    transaction.onabort = () => reject(transaction.error);
  });
}
