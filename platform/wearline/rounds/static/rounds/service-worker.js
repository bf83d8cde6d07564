// Shows kept pages when the network fails or dawdles. It never touches what is sent: sending.js does that.
// The server puts SETUP before this file.

const FILES = `wearline-files-${SETUP.version}`;
const PAGES = "wearline-pages";
const PATIENCE_MS = 5000;
let isCutOff = false;

addEventListener("install", (event) => {
  const wanted = [...SETUP.files, SETUP.noSignal].map((url) => new Request(url, { cache: "no-cache" }));
  event.waitUntil(caches.open(FILES).then((cache) => cache.addAll(wanted)).then(() => skipWaiting()));
});

addEventListener("activate", (event) => event.waitUntil(dropOldFiles().then(() => clients.claim())));

addEventListener("fetch", (event) => {
  const { request } = event;
  const { pathname } = new URL(request.url);
  if (request.method !== "GET") {
    if (pathname === SETUP.signOut) event.waitUntil(caches.delete(PAGES));
  } else if (request.mode === "navigate") {
    event.respondWith(page(request));
  } else if (SETUP.files.includes(pathname)) {
    event.respondWith(file(request));
  }
});

async function dropOldFiles() {
  const old = (await caches.keys()).filter((name) => name.startsWith("wearline-files-") && name !== FILES);
  await Promise.all(old.map((name) => caches.delete(name)));
}

async function page(request) {
  const kept = await caches.match(request.url, { cacheName: PAGES, ignoreVary: true });
  const fresh = await fromNetwork(request, Boolean(kept));
  isCutOff = !fresh;
  return fresh ?? kept ?? caches.match(SETUP.noSignal, { cacheName: FILES, ignoreVary: true });
}

// Once a page has come from the phone, its files do too, without a wait for each.
async function file(request) {
  const kept = await caches.match(request, { cacheName: FILES, ignoreVary: true });
  if (kept && isCutOff) return kept;
  return (await fromNetwork(request, Boolean(kept))) ?? kept ?? Response.error();
}

// Gives null on failure. With a copy to fall back on, a slow answer or a server that is down counts as one.
function fromNetwork(request, hasCopy) {
  const answer = fetch(request).then((response) => (hasCopy && response.status >= 500 ? null : response), () => null);
  return hasCopy ? Promise.race([answer, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, null))]) : answer;
}
