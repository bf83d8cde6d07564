// What has been typed keeps its meaning when the units are switched. The box shows a rounded value, and for as long as
// that is left alone the exact one is sent.
import { convert, readValues, wordsOf } from "./numbers.js";

const SHOWN_DIGITS = 5;
// By input: `rounded` pairs each value shown with the exact one; `before` is what it held in the other units.
const switched = new WeakMap();

const rounded = (value, digits) => Number(value.toPrecision(digits));

export function exactText(input) {
  const pairs = switched.get(input)?.rounded;
  if (!pairs?.length) return input.value;
  const exact = (word, place) => [pairs[place], ...pairs].find((pair) => pair?.[0] === word)?.[1] ?? word;
  return wordsOf(input.value, input.matches("textarea")).map(exact).join("\n");
}

// What a kept entry needs, to show the same again.
export const shownIn = (input) => ({ text: input.value, rounded: switched.get(input)?.rounded ?? [] });

export function showIn(input, shown, before) {
  input.value = shown.text;
  switched.set(input, { ...shown, before });
}

export const forgetSwitch = (input) => switched.delete(input);

export function switchUnits(line, from, to) {
  const input = line.querySelector("[data-value]");
  if (!input?.value.trim()) return;
  const { scales } = JSON.parse(line.dataset.rule);
  const values = readValues(exactText(input), input.matches("textarea"));
  if (scales[from].step === scales[to].step || values.some((value) => typeof value === "string")) return;
  const pairs = values.map((value) => (value === null ? ["-", "-"] : pairFor(convert(value, scales[from], scales[to]))));
  const { text, before } = switched.get(input) ?? {};
  const converted = { text: pairs.map(([shown]) => shown).join("\n"), rounded: pairs };
  showIn(input, before && text === input.value ? before : converted, shownIn(input));
  line.querySelector("[data-query] input").value = input.value;
}

function pairFor(exact) {
  const short = rounded(exact, 7);
  return (short === rounded(exact, 10) ? [short, short] : [rounded(exact, SHOWN_DIGITS), exact]).map(String);
}
