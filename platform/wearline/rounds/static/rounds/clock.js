// The time by the server's clock, as far as it is known: a phone's own may be minutes out.

let offset = 0;
try {
  offset = Number(localStorage.getItem("wearline-clock"));
} catch {
  // Storage is switched off; the phone's own clock will do.
}

export const now = () => Date.now() + offset;

export function setBy(serverTime) {
  offset = serverTime - Date.now();
  try {
    localStorage.setItem("wearline-clock", offset);
  } catch {
    // It then holds for this page only.
  }
}

export const inWords = (time) => new Date(time).toLocaleString(document.documentElement.lang, { dateStyle: "medium", timeStyle: "short" });

// The plant's date and time of day, as date and time inputs hold them. Swedish writes both in ISO order.
export function inZone(time, timeZone) {
  const [date, clock] = new Date(time).toLocaleString("sv-SE", { timeZone }).split(" ");
  return { date, time: clock.slice(0, 5) };
}
