// Shows what waits on this phone, and why.
import { inWords } from "./clock.js";
import { draft } from "./drafts.js";
import { standing } from "./person.js";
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
  const all = await allEntries().catch(() => showOutcome("no-storage"));
  if (!all) return;
  const entries = all.filter((entry) => !isOnForm(entry));
  const content = JSON.stringify([entries, standing()]);
  if (content === shown) return; // Leave the focus, and what is unfolded, alone.
  shown = content;
  box.querySelector("[data-list]").hidden = !entries.length;
  box.querySelector("[data-count]").textContent = entries.length;
  box.querySelector("[data-send]").hidden = !entries.some((entry) => entry.state === "waiting");
  box.querySelector(".rows").replaceChildren(...entries.map(rowFor));
}

const isOwn = (entry) => entry.author === box.dataset.user && ["present", "ended"].includes(standing());

// Until the form has settled on a draft, any of its drafts may turn out to be the one.
const isOnForm = (entry) => entry.state === "draft" && entry.url === here && isOwn(entry) && [entry.id, null].includes(draft.id);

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
  if (!isOwn(entry)) {
    const row = copyOf(box.querySelector("template[data-others]"));
    row.querySelector("[data-author]").textContent = entry.authorName;
    return row;
  }
  if (entry.state === "draft") {
    const row = copyOf(box.querySelector(entry.url === here ? "template[data-other-tab]" : "template[data-draft]"));
    const typed = entry.url === here ? entry.lines.map((line) => `${line.title}: ${line.text}`).join("; ") : "";
    const href = `${entry.url}#draft=${encodeURIComponent(entry.id)}`;
    Object.assign(row.querySelector("a"), { href, textContent: typed.slice(0, 120) || entry.title });
    return row;
  }
  const row = copyOf(box.querySelector("template[data-entry]"));
  row.querySelector("[data-title]").textContent = entry.title;
  row.querySelector("[data-time]").textContent = inWords(entry.time);
  row.querySelector("[data-lines]").append(...entry.lines.map((line) => element("li", `${line.title}: ${line.text}`)));
  if (entry.state === "refused") offerMending(row, entry);
  return row;
}

function offerMending(row, entry) {
  Object.assign(row.querySelector("[data-reason]"), { hidden: false, textContent: reasonFor(entry) });
  row.querySelector("[data-actions]").hidden = false;
  row.querySelector("[data-mend]").href = `${entry.url}#mend=${entry.id}`;
  const discard = row.querySelector("[data-discard]");
  discard.addEventListener("click", () => confirm(discard.dataset.question) && removeEntry(entry).catch(() => showOutcome("no-storage")));
}
