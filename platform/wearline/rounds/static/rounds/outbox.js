// Shows what waits on this phone, and why.
import { allEntries, removeEntry } from "./store.js";

export const box = document.getElementById("outbox");
export const here = location.pathname + location.search;
const words = box.querySelector("[data-words]").dataset;
let shown = "";

export const copyOf = (template) => template.content.firstElementChild.cloneNode(true);
export const element = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });

export function showOutcome(outcome) {
  for (const note of box.querySelectorAll("[data-state]")) note.hidden = note.dataset.state !== outcome;
}

export async function showEntries() {
  const entries = (await allEntries()).filter((entry) => entry.state !== "draft" || entry.url !== here);
  const content = JSON.stringify(entries);
  if (content === shown) return; // Leave the focus, and what is unfolded, alone.
  shown = content;
  box.querySelector("[data-list]").hidden = !entries.length;
  box.querySelector("[data-count]").textContent = entries.length;
  box.querySelector("[data-send]").hidden = !entries.some((entry) => entry.state === "waiting");
  box.querySelector(".rows").replaceChildren(...entries.map(rowFor));
}

export function reasonFor({ refusal, lines }) {
  if (refusal.cause) return words[refusal.cause];
  const reasons = Object.entries({ ...refusal.faults, ...refusal.queries }).map(([name, message]) => {
    const line = lines.find(({ key }) => name === key || name.startsWith(`${key}-`));
    return line ? `${line.title}: ${message}` : message;
  });
  return [words.refused, ...reasons].join(" ");
}

function rowFor(entry) {
  // What somebody else typed may be from a site that this person cannot see.
  if (entry.author !== box.dataset.user) {
    const row = copyOf(box.querySelector("template[data-others]"));
    row.querySelector("[data-author]").textContent = entry.authorName;
    return row;
  }
  if (entry.state === "draft") {
    const row = copyOf(box.querySelector("template[data-draft]"));
    Object.assign(row.querySelector("a"), { href: entry.url, textContent: entry.title });
    return row;
  }
  const row = copyOf(box.querySelector("template[data-entry]"));
  const time = new Date(entry.time).toLocaleString(document.documentElement.lang, { dateStyle: "medium", timeStyle: "short" });
  row.querySelector("[data-title]").textContent = entry.title;
  row.querySelector("[data-time]").textContent = time;
  row.querySelector("[data-lines]").append(...entry.lines.map((line) => element("li", `${line.title}: ${line.text}`)));
  if (entry.state === "refused") offerMending(row, entry);
  return row;
}

function offerMending(row, entry) {
  Object.assign(row.querySelector("[data-reason]"), { hidden: false, textContent: reasonFor(entry) });
  row.querySelector("[data-actions]").hidden = false;
  row.querySelector("[data-mend]").href = `${entry.url}#mend=${entry.id}`;
  const discard = row.querySelector("[data-discard]");
  discard.addEventListener("click", () => confirm(discard.dataset.question) && removeEntry(entry));
}
