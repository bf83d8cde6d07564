// Typed numbers, read as the server reads them, so that a slip shows at once. The server still has the last word.

// Gives a number, or the name of what is wrong.
export function readNumber(text) {
  const plain = text.trim().replace(/(\d)\s(?=\d{3}\b)/g, "$1").replace("−", "-");
  if (/^[-+]?[1-9]\d{0,2},\d{3}$/.test(plain)) return "ambiguous";
  if (!/^[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,2})?$/.test(plain)) return "notANumber";
  return Number(plain.replace(",", "."));
}

export const wordsOf = (text, isList) => (isList ? text.trim().split(/,?\s+|;|,$/) : [text.trim()]).filter(Boolean);

// One value, or the pieces of a set, among which a dash is null.
export function readValues(text, isList) {
  return wordsOf(text, isList).map((word) => (isList && word === "-" ? null : readNumber(word)));
}

// "below" or "above" if a value lies outside the range that the server sent, `days` ago.
export function sideOf(value, rule, system, days) {
  const stored = toStored(value, rule.scales[system]);
  if (stored < (rule.low ?? -Infinity) + rule.low_per_day * days) return "below";
  if (stored > (rule.high ?? Infinity) + rule.high_per_day * days) return "above";
  return null;
}

export function convert(value, from, to) {
  return Number(((toStored(value, from) - to.zero) / to.step).toPrecision(15));
}

const toStored = (value, scale) => Number((scale.zero + value * scale.step).toPrecision(12));
