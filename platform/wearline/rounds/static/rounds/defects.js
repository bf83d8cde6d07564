// Reporting a defect with one tap, and showing what this phone has already reported.
import * as clock from "./clock.js";
import { newEntry } from "./entry.js";
import { form, lineFor, showFault, words } from "./lines.js";
import { element } from "./outbox.js";
import { copyPhotos } from "./photos.js";
import { send } from "./sending.js";
import { newId, putEntry } from "./store.js";

// Gives whether the report is safe: kept on the phone, or failing that stored on the server.
export async function report(button) {
  const { name, value } = button;
  const line = lineFor(name);
  button.disabled = true;
  const fields = [["key", newId()], ["moment", new Date(clock.now()).toISOString()], [name, value]];
  const entry = newEntry({ fields, lines: [{ key: name, title: line.dataset.title, text: value }], photos: await copyPhotos() });
  const isKept = await putEntry(entry).then(() => true, () => false);
  const sending = send(entry);
  const isSafe = isKept || (await sending).outcome === "sent";
  button.disabled = isSafe;
  line.querySelector("[data-reported]").hidden = !isSafe;
  showFault(line, isSafe ? "" : words.unsent);
  return isSafe;
}

export function showReported({ key, text }) {
  const box = form.querySelector(`[data-already="${key}"]`);
  if (!box || [...box.querySelectorAll("li")].some((row) => row.textContent.includes(text))) return;
  box.querySelector("ul").append(element("li", `${text} (${words.fromHere})`));
  box.hidden = false;
}
