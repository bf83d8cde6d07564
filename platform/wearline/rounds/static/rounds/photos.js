// The photos of the entry on the form. Each is stored on the phone as soon as it is taken.
import { form, words } from "./lines.js";
import { copyOf } from "./outbox.js";
import { getPhoto, putPhoto, removePhoto } from "./store.js";

const list = form.querySelector("[data-photos]:not(template)");

export const photoIds = () => [...list.children].map((row) => row.dataset.id);

// Gives the reason if any was left out.
export async function addPhotos(files, { mostPhotos, mostBytes }) {
  const fitting = files.filter((file) => file.size <= mostBytes).slice(0, mostPhotos - list.children.length);
  for (const file of fitting) list.append(rowFor(await putPhoto(file), file));
  return fitting.length < files.length ? words.photos : "";
}

export async function showPhotos(ids) {
  const files = await Promise.all(ids.map(getPhoto));
  for (const image of list.querySelectorAll("img")) URL.revokeObjectURL(image.src);
  list.replaceChildren(...ids.flatMap((id, place) => (files[place] ? [rowFor(id, files[place])] : [])));
}

function rowFor(id, file) {
  const row = copyOf(form.querySelector("template[data-photo]"));
  row.dataset.id = id;
  row.querySelector("span").textContent = file.name;
  if (file.type.startsWith("image/")) row.querySelector("img").src = URL.createObjectURL(file);
  else row.querySelector("img").remove();
  row.querySelector("button").addEventListener("click", () => {
    row.remove();
    removePhoto(id);
    form.dispatchEvent(new Event("input"));
  });
  return row;
}
