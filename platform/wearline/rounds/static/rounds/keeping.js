// Keeps copies of pages for the service worker to show when there is no signal. Browsers allow this only over HTTPS.

const PAGES = "wearline-pages";
const OWNER = "/?kept-for";
export const canKeep = "serviceWorker" in navigator && "caches" in window;

export async function keptFor() {
  return (await (await caches.match(OWNER, { cacheName: PAGES }))?.text()) ?? "";
}

export const forgetPages = () => canKeep && caches.delete(PAGES);

// A phone may be shared, so copies made for one person go when another signs in.
export async function keepOnlyFor(user) {
  if ((await keptFor()) === user) return;
  await forgetPages();
  await (await caches.open(PAGES)).put(OWNER, new Response(user));
}

export async function keep(url, user) {
  const response = await fetch(url, { headers: { "X-Wearline-Keep": "yes" }, redirect: "manual" }).catch(() => null);
  const cache = await caches.open(PAGES);
  if ([403, 404].includes(response?.status)) await cache.delete(url);
  if (!response?.ok) return;
  const page = await parse(response.clone());
  if (page.getElementById("outbox")?.dataset.user !== user) return;
  await cache.put(url, response);
  // With no signal, the label of anything on this form leads to its place on the form.
  const { labels = {} } = JSON.parse(page.getElementById("sheet-setup")?.textContent ?? "{}");
  for (const [label, place] of Object.entries(labels)) await cache.put(label, Response.redirect(`${url}#${place}`));
}

export async function isKept(url) {
  await navigator.serviceWorker.ready;
  return Boolean(await caches.match(url, { cacheName: PAGES, ignoreVary: true }));
}

export async function keptLabels() {
  const kept = await (await caches.open(PAGES)).keys();
  return kept.map(({ url }) => url).filter((url) => new URL(url).searchParams.has("tag"));
}

export async function keptPages() {
  const cache = await caches.open(PAGES);
  const found = [];
  for (const request of await cache.keys()) {
    const response = await cache.match(request, { ignoreVary: true });
    if (!response.headers.get("Content-Type")?.startsWith("text/html")) continue;
    found.push({ url: request.url, title: (await parse(response)).querySelector("h1").textContent });
  }
  return found;
}

const parse = async (response) => new DOMParser().parseFromString(await response.text(), "text/html");
