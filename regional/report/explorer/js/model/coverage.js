// Which durations were measured near a site, and so what each depth there rests on, as in
// model/measured.py and idf/coverage.py.

import { data } from "../data.js";
import { phrase } from "../words.js";
import { DAY, sliding } from "./durations.js";
import { clip, smoothStep } from "./numbers.js";
import { nearest } from "./sphere.js";

const { NEGLIGIBLE_SHARE } = data.constants["idf.coverage"];
const { FADED } = data.constants["model.measured"];

export class Coverage {
  constructor({ measured }, site) {
    const gauges = measured.map(({ xyz }) => nearest(xyz, site.xyz)[0]);
    this.durations = measured.map((one, m) => {
      const radii = (gauges[m].km - gauges[0].km) / one.radiusKm;
      const nearness = smoothStep(clip((FADED - radii) / (FADED - 1), 0, 1));
      return { ...one.duration, measured: one, gauge: gauges[m], nearness };
    });
    this.minutes = [...new Set(this.durations.map((one) => one.minutes))].sort((a, b) => a - b);
  }

  nearnessOf(chosen) {
    return Math.max(0, ...this.durations.filter(chosen).map((one) => one.nearness));
  }

  /** How far each duration is the shortest one measured near the site, if at all. */
  shortestShares() {
    let left = 1;
    const shares = this.minutes.map((minutes) => {
      const share = left * this.nearnessOf((one) => one.minutes === minutes);
      left -= share;
      return { minutes, share };
    });
    return shares.filter(({ share }) => share);
  }

  /** What a duration rests on, as tables give it; and the notes on assumed ratios. */
  basis({ minutes, fixed }, ratios, periods) {
    const wholeDays = minutes % DAY === 0;
    const longer = this.nearnessOf((one) => one.minutes >= minutes);
    const spanned = (usable) =>
      Math.min(
        longer,
        this.nearnessOf((one) => one.minutes <= minutes && usable(one)),
      );
    // A window of whole days is given by its own kind. Any other lies between either kind.
    const between = spanned((one) => !wholeDays || one.fixed === fixed);
    const measured = this.nearnessOf((one) => one.minutes === minutes && one.fixed === fixed);
    const kind = measured >= NEGLIGIBLE_SHARE ? "observed" : "scaled";
    if (between >= 1 - NEGLIGIBLE_SHARE) return { basis: kind, notes: [] };

    const byFactor = wholeDays && (fixed || minutes > DAY);
    const via = byFactor && spanned(() => true) >= 1 - NEGLIGIBLE_SHARE ? "weiss" : ratios.name;
    const notes = via === ratios.name ? ratios.notes(minutes, periods) : [];
    const shortest = sliding(Math.min(ratios.tables.shortest, this.minutes[0]));
    if (minutes < shortest.minutes) notes.push(phrase("below_every_record", { shortest }));
    return { basis: between < NEGLIGIBLE_SHARE ? via : `${kind}+${via}`, notes };
  }
}
