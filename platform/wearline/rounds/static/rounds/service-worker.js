// Shows kept pages when the network fails or dawdles. It never touches what is sent: sending.js does that.
// The server puts SETUP before this file.

const FILES = `wearline-files-${SETUP.version}`;
const PAGES = "wearline-pages";
const OWNER = "/?kept-for";
const PATIENCE_MS = 5000;
let isCutOff = false;

addEventListener("install", (event) => {
  const wanted = [...SETUP.files, SETUP.noSignal].map((url) => new Request(url, { cache: "no-cache" }));
  event.waitUntil(caches.open(FILES).then((cache) => cache.addAll(wanted)).then(renewPages).then(() => skipWaiting()));
});

addEventListener("activate", (event) => event.waitUntil(dropOldFiles().then(() => clients.claim())));

addEventListener("fetch", (event) => {
  const { request } = event;
  const { pathname } = new URL(request.url);
  if (request.method !== "GET") return;
  if (request.mode === "navigate") {
    event.respondWith(page(request));
  } else if (SETUP.files.includes(pathname)) {
    event.respondWith(file(request));
  }
});

// Pages that another version made do not fit this one's scripts. If the signal fails meanwhile, that version stays on.
async function renewPages() {
  const cache = await caches.open(PAGES);
  const owner = await (await cache.match(OWNER))?.text();
  if (!owner) return;
  if (owner !== String((await (await fetch(SETUP.session)).json()).user)) return caches.delete(PAGES);
  const renewed = new Map();
  for (const request of await cache.keys()) {
    const kept = await cache.match(request, { ignoreVary: true });
    if (!kept?.headers.get("Content-Type")?.startsWith("text/html")) continue;
    const fresh = await fetch(request.url, { headers: { "X-Wearline-Keep": "yes" }, redirect: "manual" });
    if (fresh.status >= 500) throw new Error("The server is down.");
    renewed.set(request.url, fresh.ok && new Response(await fresh.blob(), fresh));
  }
  for (const [url, fresh] of renewed) await (fresh ? cache.put(url, fresh) : cache.delete(url, { ignoreVary: true }));
}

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
