// Counts, floats and times as text.

export const grouped = (number) => number.toLocaleString("en");

export const withMinus = (text) => text.replaceAll("-", "−");

export const capitalized = (text) => text[0].toUpperCase() + text.slice(1);

export function count(number, noun, plural = `${noun}s`) {
  return `${grouped(number)} ${number === 1 ? noun : plural}`;
}

export function float(value, digits = 7) {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const isExtreme = size >= 1e9 || (size > 0 && size < 1e-4);
  return withMinus(isExtreme ? rounded.toExponential().replace("+", "") : `${rounded}`);
}

export function duration(seconds) {
  if (seconds < 0.9995) return `${float(seconds * 1000, 3)} ms`;
  if (seconds < 120) return `${seconds.toFixed(1)} s`;
  return `${Math.floor(seconds / 60)} min ${Math.floor(seconds % 60)} s`;
}

/** The time of day if it was today, and otherwise the date as well. */
export function moment(timestamp) {
  const date = new Date(timestamp);
  const isToday = date.toDateString() === new Date().toDateString();
  return date.toLocaleString([], { timeStyle: "short", dateStyle: isToday ? undefined : "medium" });
}
