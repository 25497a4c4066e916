// The form: what the reader asks of a place.

import { data } from "../data.js";
import { hasOwnPeak, patternFor } from "../design/patterns.js";
import { parseDuration } from "../model/durations.js";
import { climateOf } from "../model/warming.js";
import { Refusal, say } from "../words.js";
import { byId, setOptions } from "./dom.js";

const { periodRange, largestKm2, reductions, defaultReduction, patterns } = data.design;

/** The fields, which the page's address keeps under the same names. */
export const FIELDS = "duration period area reduction year scenario pattern step peak".split(" ");

export function fillChoices() {
  const named = (kind, names) => names.map((name) => [name, say(`${kind}:${name}`)]);
  setOptions(byId("reduction"), named("reduction", Object.keys(reductions)), defaultReduction);
  setOptions(byId("pattern"), named("pattern", patterns));
  const scenarios = Object.keys(data.climate.scenarios).map((name) => [name, name.toUpperCase()]);
  setOptions(byId("scenario"), [["", "–"], ...scenarios]);
}

const typed = (id) => byId(id).value.trim();

/** A field's number, with either decimal mark; NaN if it is none. */
function numberIn(id) {
  const text = typed(id);
  // 1.000 is a thousand in Brazil and one in Britain.
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(text)) throw new Refusal("twoNumbers", { text });
  return /^\d*[.,]?\d+$/.test(text) ? Number(text.replace(",", ".")) : NaN;
}

function areaAsked() {
  if (!typed("area")) return undefined;
  const km2 = numberIn("area");
  if (!(km2 > 0 && km2 <= largestKm2)) throw new Refusal("notArea", { most: largestKm2 });
  return { km2, reduction: typed("reduction") };
}

function climateAsked() {
  if (typed("year")) return climateOf(Number(typed("year")), typed("scenario"));
  if (typed("scenario")) throw new Refusal("needsYear");
  return undefined;
}

/** {duration, period, area, climate}; or a Refusal that says what to correct. */
export function questionAsked() {
  byId("reduction").disabled = !typed("area");
  const [least, most] = periodRange;
  const duration = parseDuration(typed("duration"));
  const period = numberIn("period");
  if (!(period >= least && period <= most)) throw new Refusal("notPeriod", { least, most });
  return { duration, period, area: areaAsked(), climate: climateAsked() };
}

/** What `stormOf` needs beside a question's duration and return period. */
export function stormAsked({ duration, period }) {
  const pattern = patternFor(typed("pattern"), duration.minutes);
  byId("peak").disabled = hasOwnPeak(pattern);
  const peak = hasOwnPeak(pattern) ? 0.5 : numberIn("peak") / 100;
  if (!(peak > 0 && peak < 1)) throw new Refusal("notPeak");
  const step = typed("step") ? parseDuration(typed("step")) : undefined;
  return { duration, period, pattern, peak, step };
}
