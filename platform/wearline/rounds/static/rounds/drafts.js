// Each tab types into a draft of its own, so that no tab can overwrite or save another's. A tab that opens a form takes
// over a draft which no open tab holds, by moving it to a new id.
import { amendEntry, getEntry, newId } from "./store.js";

const ANSWER_WAIT_MS = 300;
const PLACE = `wearline-draft ${location.pathname}${location.search}`;
const otherTabs = new BroadcastChannel("wearline-drafts");
const heldElsewhere = new Set();

// This tab's. It has no id until the form has settled which draft it shows.
export const draft = { id: null, state: "draft" };
// Its "moved" event says that another tab has taken this tab's draft.
export const moves = new EventTarget();

otherTabs.onmessage = async ({ data }) => {
  if (data.asks && draft.id) otherTabs.postMessage({ holds: draft.id });
  if (data.holds) heldElsewhere.add(data.holds);
  if (!draft.id || data.took !== draft.id) return;
  // A tab that slept through the question hears this late. Whatever was typed in it since then stays.
  if (!(await getEntry(draft.id).catch(() => true))) moves.dispatchEvent(new Event("moved"));
};

export function startDraft(id = `draft ${newId()}`) {
  draft.id = id;
  try {
    sessionStorage.setItem(PLACE, id);
  } catch {
    // Then a reload asks the other tabs, as a new tab does.
  }
}

// Of a form's drafts: the one that this tab had before it was reloaded, or else the latest that was left behind.
export async function leftBehind(drafts) {
  const own = drafts.find(({ id }) => id === sessionStorage.getItem(PLACE));
  if (own || !drafts.length) return own;
  otherTabs.postMessage({ asks: true });
  await new Promise((resolve) => setTimeout(resolve, ANSWER_WAIT_MS));
  return drafts.findLast(({ id }) => !heldElsewhere.has(id));
}

export async function takeOver({ id }) {
  const newer = `draft ${newId()}`;
  const taken = await amendEntry(id, { id: newer });
  if (!taken) return null;
  startDraft(newer);
  otherTabs.postMessage({ took: id });
  return taken;
}
