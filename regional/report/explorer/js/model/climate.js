// How depths respond to warming, and what there is to say about it, as in idf/climate.py.

import { data } from "../data.js";
import { phrase } from "../words.js";
import { climateOf, hourlyShare, thisYear } from "./warming.js";

const { ASSUMED_YEARS_DEVIATION, MOSTLY_PUBLISHED_DEVIATION, NOTICEABLE_PERCENT } =
  data.constants["idf.climate"];
const { ARR_RATES } = data.constants["idf.rates"];
const { ASSUMED_LAST_YEAR } = data.constants["idf.warming"];
const { yearsKnown, learned, daily, reminds } = data.climate;

/** What takes a log depth from the warming of its `records` to a climate, and its variance. */
export function logFactor(rates, minutes, climate, records) {
  if (!climate) return { mean: 0, variance: 0 };
  const { slope, error } = rates.at(minutes);
  const unsure = Math.hypot(climate.deviation, yearsKnown ? 0 : ASSUMED_YEARS_DEVIATION);
  const warmer = climate.warming - records;
  const variance = (error * warmer) ** 2 + (slope ** 2 + error ** 2) * unsure ** 2;
  return { mean: slope * warmer, variance };
}

/** What there is to say about a duration in another climate than that of the records. */
export function warmingNotes(rates, { minutes }) {
  const notes = yearsKnown ? [] : [phrase("unknown_years", { year: ASSUMED_LAST_YEAR })];
  if (!learned) return notes;
  const values = { daily: ARR_RATES.at(-1), hourly: ARR_RATES[0] };
  const share = hourlyShare(minutes);
  const publishedHour = rates.hourly.deviation > MOSTLY_PUBLISHED_DEVIATION;
  if (!daily.learned) {
    if (publishedHour || share < 1) notes.push(phrase("published_rate", values));
  } else if (publishedHour && share > 0) {
    notes.push(phrase("published_hourly_rate", values));
  }
  return notes;
}

/** For each row of depths, the reminder if today's are noticeably above those of the records. */
export function reminders(rows) {
  const year = thisYear();
  const today = climateOf(year).warming;
  const higher = rows.map(({ rate, warming }) => 100 * ((1 + rate / 100) ** (today - warming) - 1));
  const note = phrase("today_is_wetter", { percent: Math.ceil(Math.max(...higher)), year });
  return higher.map((percent) => (reminds && percent > NOTICEABLE_PERCENT ? [note] : []));
}
