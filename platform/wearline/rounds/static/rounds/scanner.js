// Scanning a label inside the app: on iOS the camera opens Safari, whose storage a Home Screen app does not share.
// A browser that can read codes does so itself. For the others, the server reads a picture.
import { canKeep, keptLabels } from "./keeping.js";
import { copyOf, element } from "./outbox.js";
import { askSession } from "./sending.js";

const LONGEST_SIDE = 1280;
const FRAME_MS = 200;
const SERVER_WAIT_MS = 30_000;
const LOOK_UP_WAIT_MS = 8000;
const onThisForm = JSON.parse(document.getElementById("sheet-setup")?.textContent ?? "{}").labels ?? {};
let dialog, labels;

const tagIn = (address) => new URL(address, location).searchParams.get("tag");

export function offerScanning() {
  for (const button of document.querySelectorAll("[data-scans]")) {
    button.hidden = false;
    button.addEventListener("click", open);
  }
}

async function open() {
  const addresses = [...(canKeep ? await keptLabels() : []), ...Object.keys(onThisForm)];
  labels = new Map(addresses.map((address) => [tagIn(address), address]));
  dialog = document.body.appendChild(copyOf(document.getElementById("scanner")));
  dialog.querySelector("datalist").append(...[...labels.keys()].sort().map((tag) => element("option", tag)));
  dialog.addEventListener("close", ({ target }) => target.remove());
  dialog.querySelector("[data-close]").addEventListener("click", () => dialog.close());
  dialog.querySelector("[type=file]").addEventListener("change", onPicture);
  dialog.querySelector("form").addEventListener("submit", (event) => {
    event.preventDefault();
    goTo(event.target.elements.tag.value.trim());
  });
  dialog.showModal();
  watchCamera(dialog).catch(() => {}); // With the camera refused, a picture and the tag are still on offer.
}

function say(what) {
  for (const note of dialog.querySelectorAll("[data-says]")) note.hidden = note.dataset.says !== what;
}

async function newDetector() {
  const formats = (await window.BarcodeDetector?.getSupportedFormats().catch(() => [])) ?? [];
  return formats.includes("qr_code") ? new BarcodeDetector() : null;
}

// With a neighbour's label in view too, the one that is aimed at is meant.
async function detect(detector, source, width, height) {
  const offCentre = ({ boundingBox: box }) => Math.hypot(2 * box.x + box.width - width, 2 * box.y + box.height - height);
  const codes = await detector.detect(source).catch(() => []);
  return codes.sort((one, other) => offCentre(one) - offCentre(other))[0]?.rawValue;
}

async function watchCamera(shown) {
  const detector = await newDetector();
  if (!detector) return;
  const video = shown.querySelector("video");
  video.srcObject = await navigator.mediaDevices.getUserMedia({ video: { facingMode: "environment" } });
  try {
    video.hidden = false;
    await video.play();
    for (let last; shown.open; await new Promise((resolve) => setTimeout(resolve, FRAME_MS))) {
      const text = await detect(detector, video, video.videoWidth, video.videoHeight);
      if (text && text !== last) await follow((last = text));
    }
  } finally {
    video.srcObject.getTracks().forEach((track) => track.stop());
  }
}

async function onPicture({ target }) {
  const [file] = target.files;
  if (!file) return;
  say("reading");
  const picture = await createImageBitmap(file).catch(() => null);
  target.value = "";
  if (!picture) return say("unread");
  const detector = await newDetector();
  try {
    const text = detector ? await detect(detector, picture, picture.width, picture.height) : await readOnServer(picture);
    await (text ? follow(text) : say("unread"));
  } catch {
    say("no-signal");
  }
}

async function readOnServer(picture) {
  const scale = Math.min(1, LONGEST_SIDE / Math.max(picture.width, picture.height));
  const [width, height] = [picture.width, picture.height].map((side) => Math.ceil(side * scale));
  const canvas = Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
  Object.assign(canvas, { imageSmoothingQuality: "high", fillStyle: "white" }).fillRect(0, 0, width, height);
  canvas.drawImage(picture, 0, 0, width, height);
  const { data } = canvas.getImageData(0, 0, width, height);
  const green = Uint8Array.from({ length: width * height }, (_, pixel) => data[4 * pixel + 1]);
  const { token } = await askSession();
  if (!token) location.reload(); // Which leads to signing in.
  const response = await fetch(`${dialog.dataset.decode}?width=${width}`, {
    method: "POST",
    body: green,
    headers: { "X-CSRFToken": token, "Content-Type": "application/octet-stream" },
    signal: AbortSignal.timeout(SERVER_WAIT_MS),
  });
  return response.ok ? (await response.json()).text : null;
}

// A code never leads off this site. Of a label only the tag counts, and any other code is tried as a tag.
function follow(text) {
  const isLabel = /^https?:\/\/[\w.:[\]-]+\//.test(text) && text.includes(`${dialog.dataset.scan}?`);
  return goTo((isLabel && new URLSearchParams(text.slice(text.indexOf("?"))).get("tag")) || text);
}

async function goTo(tag) {
  const known = labels.get(tag) ?? labels.get(tag.toUpperCase()) ?? labels.get(tag.toLowerCase());
  if (known in onThisForm) {
    dialog.close();
    const stop = document.getElementById(onThisForm[known]) ?? document.getElementById("sheet");
    stop.querySelector(".point [data-value], .check input")?.focus();
    return stop.scrollIntoView();
  }
  const address = known ?? `${dialog.dataset.scan}?${new URLSearchParams({ tag })}`;
  if (!known) {
    const asking = fetch(address, { redirect: "manual", signal: AbortSignal.timeout(LOOK_UP_WAIT_MS) });
    const answer = await asking.catch(() => null);
    if (!answer || answer.status === 404) return say(answer ? "unknown" : "not-kept");
  }
  dialog.close();
  location.assign(address);
}
