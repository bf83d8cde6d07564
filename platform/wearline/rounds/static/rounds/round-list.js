// Counts into each round's progress what this phone has saved since the list was made.
import { savedSince } from "./receipts.js";

const { madeAt, stopsLeft } = JSON.parse(document.getElementById("rounds-setup").textContent);
const words = document.getElementById("progress-words").dataset;
const saved = new Set((await savedSince(Date.parse(madeAt))).map(({ key }) => key));

for (const walked of document.querySelectorAll("[data-round]")) {
  const more = (stopsLeft[walked.dataset.round] ?? []).filter((key) => saved.has(key)).length;
  if (!more) continue;
  const bar = walked.querySelector("progress");
  bar.value += more;
  walked.querySelector("small").textContent = words.done.replace("{done}", bar.value).replace("{all}", bar.max);
  walked.hidden = false;
  walked.closest("li").querySelector(".button").firstChild.textContent = words.carryOn;
}
