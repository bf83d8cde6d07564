// A page belongs to the person who opened it, and is closed to whoever holds the phone next. Who that is, a cookie
// tells, with or without a signal: see rounds/person.py.
import { forgetPages } from "./keeping.js";
import { askSession, news } from "./sending.js";

const gate = document.getElementById("person");
const page = document.getElementById("outbox").dataset;
const otherTabs = new BroadcastChannel("wearline-person");
const LOOK_AGAIN_MS = [0, 300, 2000];
const TWO_WEEKS_S = 14 * 86_400;
// Where something is recorded, it matters who goes on once a sign-in has ended.
let mustAsk = Boolean(document.getElementById("sheet"));

// Its "change" event says that the page has been closed, or opened again.
export const standings = new EventTarget();

function told() {
  const name = `${gate.dataset.cookie}=`;
  return document.cookie.split("; ").find((cookie) => cookie.startsWith(name))?.slice(name.length) ?? "";
}

export function standing() {
  if (!told()) return mustAsk ? "ended" : "present";
  if (!/^\d+$/.test(told())) return "signed-out";
  return !page.user || told() === page.user ? "present" : "other";
}

// Closes the page unless its person is still here, and says whether they are.
export function isPresent() {
  const now = standing();
  if (now !== gate.dataset.shown) {
    gate.dataset.shown = now;
    gate.hidden = now === "present";
    for (const part of gate.children) part.hidden = part.dataset.standing !== now;
    if (!gate.hidden) document.querySelector("[data-toggles]")?.setAttribute("aria-expanded", false);
    standings.dispatchEvent(new Event("change"));
  }
  return gate.hidden;
}

// The cookie does it: the server ends the session at the first request that it gets, whichever that is.
async function signOut(event) {
  if (!event.target.matches("[data-signs-out]")) return;
  event.preventDefault();
  const leaving = /^\d+$/.test(told()) ? told() : page.user;
  const secure = location.protocol === "https:" ? "; secure" : "";
  document.cookie = `${gate.dataset.cookie}=leaving-${leaving}; path=/; max-age=${TWO_WEEKS_S}; samesite=lax${secure}`;
  otherTabs.postMessage("");
  isPresent();
  if ((await askSession().catch(() => null))?.user !== null) return;
  await forgetPages();
  location.assign(gate.querySelector("[data-sign-in]").pathname);
}

export function watchPerson() {
  for (const link of gate.querySelectorAll("[data-sign-in]")) {
    link.search = new URLSearchParams({ next: location.pathname + location.search });
  }
  gate.querySelector("[data-reload]").addEventListener("click", () => location.reload());
  gate.querySelector("[data-carry-on]").addEventListener("click", () => {
    mustAsk = false;
    isPresent();
  });
  document.addEventListener("submit", signOut);
  document.addEventListener("visibilitychange", isPresent);
  for (const name of ["pageshow", "focus"]) addEventListener(name, isPresent);
  addEventListener("online", () => told().startsWith("leaving") && askSession().catch(() => {}));
  news.addEventListener("session", isPresent);
  // Another tab's message can arrive before its cookie does.
  otherTabs.onmessage = () => LOOK_AGAIN_MS.forEach((wait) => setTimeout(isPresent, wait));
  otherTabs.postMessage(""); // This may be the first page of somebody else.
  isPresent();
}
