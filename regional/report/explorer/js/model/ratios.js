// The assumed ratios between durations at a site, as in idf/ratios.py, from tabulated.py's tables.

import { phrase } from "../words.js";
import { DAY } from "./durations.js";
import { bracket, interpolate } from "./numbers.js";
import { contains } from "./sphere.js";
import { containing, zoneOf } from "./zones.js";

const ABROAD = 1.5;
const ROUNDING = 1e-9;

/** The knots on each side of a value; only one, if the value is on it. */
function knotsAround(value, knots) {
  const { low, high, share } = bracket(value, knots);
  if (share < ROUNDING) return [low];
  return share > 1 - ROUNDING ? [high] : [low, high];
}

export class LocalRatios {
  constructor(tables, site) {
    const { zones, home } = tables;
    this.tables = tables;
    this.name = tables.name;
    this.method = tables.methods[zones ? zoneOf(zones, site) : 0];
    this.abroad = home !== null && !contains(home, site);
    this.unzoned = zones !== null && zones.shapes.length > 0 && containing(zones, site) < 0;
  }

  spans(minutes) {
    return this.tables.shortest <= minutes && minutes <= this.tables.longest;
  }

  covers(minutes) {
    return minutes === DAY || this.spans(minutes);
  }

  /** The log of a duration's depth over the 24 h one. */
  logRatio(minutes, period) {
    const { logMinutes, logPeriods } = this.tables;
    const rows = bracket(Math.log(minutes), logMinutes);
    const columns = bracket(Math.log(period), logPeriods);
    const along = (row) => {
      const low = this.method.logRatios[row * logPeriods.length + columns.low];
      const high = this.method.logRatios[row * logPeriods.length + columns.high];
      return low + columns.share * (high - low);
    };
    return (1 - rows.share) * along(rows.low) + rows.share * along(rows.high);
  }

  /** The error of the log ratio between a duration and a rung. */
  deviation(minutes, rung) {
    const { logMinutes, rungs, variances } = this.tables;
    const variance = interpolate(Math.log(minutes), logMinutes, variances[rungs.indexOf(rung)]);
    return Math.sqrt(variance) * (this.abroad ? ABROAD : 1);
  }

  /** The warnings about using the ratios at a duration and some return periods. */
  notes(minutes, periods) {
    const { logMinutes, logPeriods } = this.tables;
    const name = phrase("ratiosName");
    const notes = [];
    if (this.abroad) notes.push(phrase("ratios_used_abroad", { ratios: name }));
    if (this.unzoned) notes.push(phrase("outside_every_zone", { ratios: name }));
    if (!this.covers(minutes)) return notes;
    const columns = periods.flatMap((period) => knotsAround(Math.log(period), logPeriods));
    const cells = knotsAround(Math.log(minutes), logMinutes).flatMap((row) =>
      columns.map((column) => row * logPeriods.length + column),
    );
    const own = this.method.notices.filter(({ holds }) => cells.some((cell) => holds[cell]));
    return [...notes, ...own.map(({ text }) => text)];
  }
}
