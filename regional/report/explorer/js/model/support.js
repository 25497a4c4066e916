// The gauges behind a depth, and the warnings when they are thin, as in model/support.py.

import { phrase } from "../words.js";
import { eFoldsApart } from "./durations.js";
import { least } from "./numbers.js";
import { distances } from "./sphere.js";

const FAR_SPACINGS = 5;
const ABOVE_GAUGES_M = 500;

function firstDigit(value, rounding = Math.floor) {
  const unit = 10 ** Math.floor(Math.log10(Math.max(value, 1)));
  return rounding(value / unit) * unit;
}

/** As numpy.round, which takes a half to the even side. */
function roundToEven(value) {
  return value % 1 === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}

/** Whether a site is so far from every gauge that it gets no number. */
export function isBeyond({ limits, spacing }, { row, km }) {
  return km > Math.max(limits.farKm, FAR_SPACINGS * Math.max(spacing.local[row], spacing.wide));
}

/** The warnings that hold at a site whatever the duration, given its nearest gauge. */
export function placeNotes({ limits, spacing, height }, site, { row, km }) {
  const notes = [];
  const local = Math.min(spacing.local[row], limits.spacings * spacing.usual);
  if (km > Math.max(limits.nearKm, limits.spacings * local)) {
    notes.push(phrase("outside_reach", { km: firstDigit(km) }));
  }
  const highest = height.values.reduce((a, b) => Math.max(a, b), -Infinity);
  if (height.values.length && site.height * 1000 > highest + ABOVE_GAUGES_M) {
    notes.push(phrase("above_gauges", { margin: ABOVE_GAUGES_M, highest }));
  }
  if (site.drifts.some((drift) => drift.variance > 0)) notes.push(phrase("off_drift_raster"));
  return notes;
}

/** The gauges of the closest observed duration that has a say at the site. */
export function supportOf(fields, duration) {
  const gap = ({ field, trust }) => (trust ? eFoldsApart(duration, field.duration) : Infinity);
  const source = least(fields.durations, gap);
  const { field, nearest } = source;
  source.years ??= distances(field.xyz, fields.site.xyz).reduce(
    (years, km, row) => years + (km <= fields.model.limits.supportKm ? field.recordYears[row] : 0),
    0,
  );
  const pooled = field.growthYears[nearest.row];
  return { duration: field.duration, km: nearest.km, years: source.years, pooled };
}

export function supportNotes(limits, { km, years, pooled }, period) {
  const notes = [];
  const times = limits.yearsPerPeriod;
  if (times * period > pooled) {
    notes.push(phrase("rare_for_region", { years: firstDigit(pooled, roundToEven), times }));
  }
  if (km > limits.thinKm) notes.push(phrase("distant_gauge", { km: firstDigit(km) }));
  if (years < limits.thinYears) {
    const values = { years, km: limits.supportKm, least: limits.thinYears };
    notes.push(phrase("few_station_years", values));
  }
  return notes;
}
