// The photos of the entry on the form. Each is stored on the phone as soon as it is taken.
import { form, words } from "./lines.js";
import { copyOf } from "./outbox.js";
import { addPhoto, getPhoto, removePhoto } from "./store.js";

const list = form.querySelector("[data-photos]:not(template)");
const files = new WeakMap();

export const photoIds = () => [...list.children].map((row) => row.dataset.id);

// For another entry, which may leave the phone before this one or after it.
export const copyPhotos = () => Promise.all([...list.children].map((row) => addPhoto(files.get(row))));

// Gives the reason if any was left out.
export async function addPhotos(chosen, { mostPhotos, mostBytes }) {
  const fitting = chosen.filter((file) => file.size <= mostBytes).slice(0, mostPhotos - list.children.length);
  for (const file of fitting) {
    const id = await addPhoto(file);
    list.append(rowFor(id, await getPhoto(id)));
  }
  return fitting.length < chosen.length ? words.photos : "";
}

export async function showPhotos(ids) {
  const found = await Promise.all(ids.map(getPhoto));
  for (const image of list.querySelectorAll("img")) URL.revokeObjectURL(image.src);
  list.replaceChildren(...ids.flatMap((id, place) => (found[place] ? [rowFor(id, found[place])] : [])));
}

function rowFor(id, file) {
  const row = copyOf(form.querySelector("template[data-photo]"));
  row.dataset.id = id;
  files.set(row, file);
  row.querySelector("span").textContent = file.name;
  if (file.type.startsWith("image/")) row.querySelector("img").src = URL.createObjectURL(file);
  else row.querySelector("img").remove();
  row.querySelector("button").addEventListener("click", () => {
    row.remove();
    removePhoto(id).catch(() => {}); // Its entry no longer names it, so it is not sent either way.
    form.dispatchEvent(new Event("input"));
  });
  return row;
}
