// Runs on every page but the phone's own: what waits is sent, wherever the app was reopened.
import { keepSending, news } from "./sending.js";
import { allEntries, changes, isAvailable } from "./store.js";

const box = document.getElementById("outbox");
let hasSent = false;

async function show() {
  const waits = (await allEntries()).some((entry) => entry.state !== "draft" && entry.author === box.dataset.user);
  box.querySelector("[data-waits]").hidden = !waits;
  box.querySelector("[data-sent]").hidden = waits || !hasSent;
}

if (await isAvailable) {
  changes.addEventListener("change", show);
  news.addEventListener("outcome", ({ detail }) => {
    hasSent ||= detail === "sent";
    show();
  });
  await show();
  keepSending();
}
