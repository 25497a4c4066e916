// The assumed ratios between durations at a site, as in idf/ratios.py, from tabulated.py's tables.

import { data } from "../data.js";
import { phrase, Refusal } from "../words.js";
import { DAY, sliding } from "./durations.js";
import { bracket, interpolate } from "./numbers.js";
import { contains } from "./sphere.js";
import { containing, zoneOf } from "./zones.js";

const { ABROAD } = data.constants["idf.ratios"];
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

  /** The log of a sliding window's depth over this one's. */
  logWindow({ minutes, fixed }) {
    if (!fixed) return 0;
    const { slidingFactors } = this.tables;
    return Math.log(minutes === DAY ? this.method.dailyFactor : slidingFactors[minutes / DAY - 1]);
  }

  /** The log of a duration's depth over the 24 h one. */
  logRatio(minutes, period) {
    if (!this.covers(minutes)) throw new Refusal("outOfReach", { duration: sliding(minutes) });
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

  /** The error of the log ratio between a duration and one of the tables' `starts`. */
  deviation(minutes, start) {
    const { logMinutes, starts, variances } = this.tables;
    const variance = interpolate(Math.log(minutes), logMinutes, variances[starts.indexOf(start)]);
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
