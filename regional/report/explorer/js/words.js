// Texts, numbers and durations in the reader's language. The texts come from words.py.

import { data } from "./data.js";

const NO_BREAK_SPACE = "\u00a0";

export let language = data.language;

export function setLanguage(chosen) {
  if (Object.hasOwn(data.words, chosen)) language = chosen;
}

/** A text that is worded only when it is shown, so that it can follow the language. */
export const phrase = (id, values = {}) => ({ id, values });

/** An error in what the reader asked for. */
export class Refusal extends Error {
  constructor(id, values) {
    super(id);
    this.phrase = phrase(id, values);
  }
}

/** A number with so many decimals, or with those it needs. A missing one is a dash. */
export function number(value, decimals, tongue = language) {
  if (!Number.isFinite(value)) return "–";
  const text = decimals === undefined ? String(+value.toPrecision(10)) : value.toFixed(decimals);
  return text.replace(".", data.words[tongue].decimalMark);
}

export function durationText({ minutes, fixed }, tongue = language) {
  const spelled = (count, unit) => number(count, undefined, tongue) + NO_BREAK_SPACE + unit;
  if (fixed) return spelled(minutes / 1440, data.words[tongue][minutes > 1440 ? "days" : "day"]);
  return minutes % 60 === 0 ? spelled(minutes / 60, "h") : spelled(minutes, "min");
}

/** A phrase, a duration, a number, a text given in every language, or a user's own text. */
export function worded(value, tongue = language) {
  if (typeof value === "string") return value;
  if (typeof value === "number") return number(value, undefined, tongue);
  if ("minutes" in value) return durationText(value, tongue);
  if (tongue in value) return value[tongue];
  const template = data.words[tongue][value.id];
  if (template === undefined) throw new Error(`words.py has no text '${value.id}'`);
  // Fields are as in Python: {km} or {error:.1f}.
  return template.replace(/\{(\w+)(?::(?:\.(\d)f|g))?\}/g, (field, name, decimals) => {
    if (!Object.hasOwn(value.values, name)) return field;
    const given = value.values[name];
    return decimals ? number(given, Number(decimals), tongue) : worded(given, tongue);
  });
}

export const say = (id, values) => worded(phrase(id, values));

/** A table's fixed words as people read them, as in scaled+cetesb. */
export function label(stored) {
  return stored.replace(/[^+]+/g, (word) => data.words[language][`label:${word}`] ?? word);
}

export function positionText({ lat, lon }) {
  const separator = data.words[language].decimalMark === "," ? ";" : ",";
  return `${number(lat, 4)}°${separator} ${number(lon, 4)}°`;
}

/** A formula, with the language's decimal mark. */
export function formulaText(text) {
  return text.replace(/(?<=\d)\.(?=\d)/g, data.words[language].decimalMark);
}
