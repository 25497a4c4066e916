// Areal reduction, as in idf/areal.py and catchments.py.

import { data } from "../data.js";
import { inOrder, parseDurations, sliding } from "../model/durations.js";
import { clip, runningMax } from "../model/numbers.js";
import { phrase } from "../words.js";

const { LEAST_FACTOR } = data.constants["idf.areal"];
const { CHECKED } = data.constants["idf.catchments"];

const FORMULAS = {
  "leclerc-schaake"(km2, minutes) {
    const decay = 1.1 * (minutes / 60) ** 0.25;
    return 1 - Math.exp(-decay) + Math.exp(-decay - 0.00386 * km2);
  },
  dnit: (km2) => 1 - 0.1 * Math.log10(km2 / 25),
  koutsoyiannis(km2, minutes) {
    const loss = (0.048 * km2 ** (0.36 - 0.01 * Math.log(km2))) / (minutes / 60) ** 0.35;
    return Math.max(0.25, 1 - loss);
  },
  arr(km2, minutes, period) {
    const rarity = 0.3 - Math.log10(period);
    return (
      1 -
      0.287 * (km2 ** 0.265 - 0.439 * Math.log10(minutes)) * minutes ** -0.36 +
      0.00226 * km2 ** 0.226 * minutes ** 0.125 * rarity +
      0.0141 * km2 ** 0.213 * 10 ** ((-0.021 * (minutes - 180) ** 2) / 1440) * rarity
    );
  },
  none: () => 1,
};

/** The least depths, no lower than these, that rise while their intensities fall. */
function consistent(depths, minutes) {
  const intensities = runningMax(depths.map((depth, d) => depth / minutes[d]).reverse()).reverse();
  return runningMax(intensities.map((intensity, d) => intensity * minutes[d]));
}

/** The warnings about using a formula beyond the durations and areas that it was derived for. */
function rangeNotes({ km2, reduction }, minutes) {
  const source = phrase(`reduction:${reduction}`);
  const [shortest, longest] = data.design.reductions[reduction].minutes;
  const [least, most] = data.design.reductions[reduction].km2;
  const notes = [];
  if (longest !== null && (minutes < shortest || minutes > longest)) {
    const durations = phrase("span", { first: sliding(shortest), last: sliding(longest) });
    notes.push(phrase("areal_duration_beyond_range", { source, durations }));
  }
  if (most !== null && (km2 < least || km2 > most)) {
    notes.push(phrase("areal_area_beyond_range", { source, least, most }));
  }
  return notes;
}

/** Reduce the cells of one return period, in rows of one kind of duration that are in order. */
function reduceColumn(rows, p, area) {
  const cells = rows.map((row) => row.cells[p]);
  const minutes = rows.map((row) => row.duration.minutes);
  const published = cells.map(({ period }, d) =>
    clip(FORMULAS[area.reduction](area.km2, minutes[d], period), LEAST_FACTOR, 1),
  );
  const reduced = cells.map((cell, d) => cell.depth * published[d]);
  const held = consistent(reduced, minutes);
  cells.forEach((cell, d) => {
    const raised = held[d] > reduced[d] * (1 + 1e-6);
    cell.arealFactor = raised ? Math.min(held[d] / cell.depth, 1) : published[d];
    cell.depth *= cell.arealFactor;
    if (cell.arealFactor > published[d] * 1.001) {
      const source = phrase(`reduction:${area.reduction}`);
      cell.notes.push(phrase("areal_factor_raised", { source }));
    }
    cell.notes.push(...rangeNotes(area, minutes[d]));
  });
}

/** As Place.depths, for a catchment of `area.km2` by the formula `area.reduction`. */
export function arealDepths(place, durations, periods, climate, area) {
  const wanted = place.depths(durations, periods, climate);
  const checked = inOrder(parseDurations(CHECKED).filter((duration) => place.reaches(duration)));
  const every = [...wanted, ...place.depths(checked, periods, climate)];
  every.sort((a, b) => a.duration.minutes - b.duration.minutes);
  for (const fixed of [false, true]) {
    const rows = every.filter((row) => row.duration.fixed === fixed);
    for (let p = 0; p < periods.length; p++) reduceColumn(rows, p, area);
  }
  return wanted;
}
