// Which lines this phone has sent lately. A kept page is older than they are, and would show them as still to do.
import { allEntries } from "./store.js";

const PLACE = "wearline-sent";
const MOST_KEPT = 3000;

// Of what was typed, only a defect's words are kept: they tell the next person that it is reported.
const receiptsFor = (entry, time) => entry.lines.map(({ key, text }) => ({ key, time, text: key.startsWith("defect") ? text : "" }));

function stored() {
  try {
    return JSON.parse(localStorage.getItem(PLACE)) ?? [];
  } catch {
    return [];
  }
}

export function noteSent(entry, time) {
  try {
    localStorage.setItem(PLACE, JSON.stringify([...stored(), ...receiptsFor(entry, time)].slice(-MOST_KEPT)));
  } catch {
    // The entry is safe on the server. Only a kept page's count falls behind.
  }
}

// The lines that a page made at `madeAt` cannot know of: those sent since, and those still waiting.
export async function savedSince(madeAt) {
  const waiting = (await allEntries().catch(() => [])).filter((entry) => entry.state === "waiting");
  return [...stored().filter(({ time }) => time > madeAt), ...waiting.flatMap((entry) => receiptsFor(entry, entry.time))];
}
