// Runs on every page but the phone's own: what waits is sent, wherever the app was reopened.
import { canKeep, forgetPages, keptFor } from "./keeping.js";
import { standing, watchPerson } from "./person.js";
import { keepSending, news } from "./sending.js";
import { allEntries, changes } from "./store.js";

const box = document.getElementById("outbox");
let hasSent = false;

async function show() {
  const entries = await allEntries().catch(() => null);
  if (!entries) return; // What was shown stays. The phone's own pages say that the storage fails.
  const waits = entries.some((entry) => entry.state !== "draft" && entry.author === box.dataset.user);
  box.querySelector("[data-waits]").hidden = !waits;
  box.querySelector("[data-sent]").hidden = waits || !hasSent;
}

watchPerson();
changes.addEventListener("change", show);
news.addEventListener("outcome", ({ detail }) => {
  hasSent ||= detail === "sent";
  show();
});
await show();
keepSending();
if (canKeep && standing() === "present" && !["", box.dataset.user].includes(await keptFor())) forgetPages();
