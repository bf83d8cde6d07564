// Runs on each of the phone's pages: sends what waits, and keeps pages for when there is no signal.
import { canKeep, isKept, keep, keepOnlyFor, keptFor, keptPages } from "./keeping.js";
import { box, element, here, showEntries, showOutcome } from "./outbox.js";
import { standings, watchPerson } from "./person.js";
import { offerScanning } from "./scanner.js";
import { askSession, keepSending, news, sendAll } from "./sending.js";
import { allEntries, changes } from "./store.js";

async function start() {
  if (canKeep && !box.dataset.user) box.dataset.user = await keptFor(); // The "no signal" page is the same for everybody.
  watchPerson();
  offerScanning();
  for (const source of [changes, standings]) source.addEventListener("change", showEntries);
  news.addEventListener("outcome", ({ detail }) => onOutcome(detail));
  box.querySelector("[data-send]").addEventListener("click", sendAll);
  await showEntries();
  await keepSending();
}

async function onOutcome(outcome) {
  if (outcome === "storage-back") showEntries();
  if (outcome !== "sent") return showOutcome(outcome);
  if ((await allEntries().catch(() => [])).every((entry) => entry.state === "draft")) showOutcome(outcome);
}

async function keepPages() {
  navigator.serviceWorker.register(box.dataset.worker).catch(() => {}); // With no signal, the old worker stays.
  const list = document.querySelector("[data-kept-pages]");
  for (const { url, title } of list ? await keptPages() : []) {
    list.appendChild(element("li")).append(Object.assign(element("a", title), { href: url }));
  }
  const badges = [...document.querySelectorAll("[data-kept]")];
  badges.forEach(showIfKept);
  if (!box.dataset.user || !(badges.length || document.querySelector("[data-keep-page]"))) return;
  const session = await askSession().catch(() => null);
  if (String(session?.user) !== box.dataset.user) return;
  await keepOnlyFor(box.dataset.user);
  await keep(here, box.dataset.user);
  for (const badge of badges) {
    if ("fetch" in badge.dataset) await keep(badge.dataset.kept, box.dataset.user);
    showIfKept(badge);
  }
}

async function showIfKept(badge) {
  badge.hidden = !(await isKept(badge.dataset.kept || here));
}

if (canKeep) keepPages();
else document.querySelector("[data-insecure]")?.removeAttribute("hidden");
start();
