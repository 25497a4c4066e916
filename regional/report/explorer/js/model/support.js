// The gauges behind a depth, and the warnings when they are thin, as in idf/support.py and
// model/reach.py.

import { data } from "../data.js";
import { phrase, Refusal } from "../words.js";
import { eFoldsApart } from "./durations.js";
import { least } from "./numbers.js";
import { distances } from "./sphere.js";

const { NEAR_KM, FAR_KM, FAR_SPACINGS, ABOVE_GAUGES_M } = data.constants["model.reach"];
const { SPACINGS } = data.constants["model.measured"];
const { OTHER_KIND_OF_WINDOW } = data.constants["idf.coverage"];
const { SUPPORT_KM, THIN_KM, THIN_YEARS, YEARS_PER_RETURN_PERIOD } = data.constants["idf.support"];

function firstDigit(value, rounding = Math.floor) {
  const unit = 10 ** Math.floor(Math.log10(Math.max(value, 1)));
  return rounding(value / unit) * unit;
}

/** As numpy.round, which takes a half to the even side. */
function roundToEven(value) {
  return value % 1 === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}

/** Refuses a site that is far beyond the gauges, given its nearest one. */
export function checkReach({ spacing }, { row, km }) {
  if (km > Math.max(FAR_KM, FAR_SPACINGS * Math.max(spacing.local[row], spacing.wide))) {
    throw new Refusal("beyond_gauges", { km: FAR_KM });
  }
}

/** The warnings that hold at a site whatever the duration, given its nearest gauge. */
export function placeNotes({ spacing, height }, site, { row, km }) {
  const notes = [];
  const local = Math.min(spacing.local[row], SPACINGS * spacing.usual);
  if (km > Math.max(NEAR_KM, SPACINGS * local)) {
    notes.push(phrase("outside_reach", { km: firstDigit(km) }));
  }
  const highest = height.values.reduce((a, b) => Math.max(a, b), -Infinity);
  if (height.values.length && site.height * 1000 > highest + ABOVE_GAUGES_M) {
    notes.push(phrase("above_gauges", { margin: ABOVE_GAUGES_M, highest }));
  }
  if (site.drifts.some((drift) => drift.variance > 0)) notes.push(phrase("off_drift_raster"));
  return notes;
}

/** The gauges of the closest measured duration that has any near the site. */
export function supportOf(coverage, site, duration) {
  const gap = ({ measured, nearness }) =>
    nearness ? eFoldsApart(duration, measured.duration, OTHER_KIND_OF_WINDOW) : Infinity;
  const source = least(coverage.durations, gap);
  const { measured, gauge } = source;
  source.years ??= distances(measured.xyz, site.xyz).reduce(
    (years, km, row) => years + (km <= SUPPORT_KM ? measured.recordYears[row] : 0),
    0,
  );
  const pooled = measured.growthYears[gauge.row];
  return { duration: measured.duration, km: gauge.km, years: source.years, pooled };
}

export function supportNotes({ km, years, pooled }, period) {
  const notes = [];
  const times = YEARS_PER_RETURN_PERIOD;
  if (times * period > pooled) {
    notes.push(phrase("rare_for_region", { years: firstDigit(pooled, roundToEven), times }));
  }
  if (km > THIN_KM) notes.push(phrase("distant_gauge", { km: firstDigit(km) }));
  if (years < THIN_YEARS) {
    const values = { years, km: SUPPORT_KM, least: THIN_YEARS };
    notes.push(phrase("few_station_years", values));
  }
  return notes;
}
