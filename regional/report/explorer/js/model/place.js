// The depths at one place, as Model.depths gives them.

import { data } from "../data.js";
import { Refusal } from "../words.js";
import { reminders, warmingNotes } from "./climate.js";
import { LocalModel } from "./local.js"; // scripts.py puts another in its place for an old atlas
import { LocalRatios } from "./ratios.js";
import { nearest } from "./sphere.js";
import { checkReach, placeNotes, supportNotes, supportOf } from "./support.js";
import { siteAt } from "./terrain.js";
import { Rates } from "./warming.js";
import { zoneOf } from "./zones.js";

const { model } = data;

export class Place {
  /** Refuses a place that is far beyond the gauges. An elevation that is NaN is estimated. */
  constructor(lat, lon, elevation = NaN) {
    const site = siteAt(model, lat, lon, elevation);
    const [gauge] = nearest(model.measured[0].xyz, site.xyz);
    checkReach(model, gauge);
    this.site = site;
    this.region = model.regions.names[zoneOf(model.regions, site)];
    this.notes = placeNotes(model, site, gauge);
    this.rates = new Rates(site);
    this.local = new LocalModel(model, site, new LocalRatios(model.ratios, site), this.rates);
  }

  reaches(duration) {
    return this.local.reaches(duration);
  }

  /**
   * A row for each duration, with a cell for each of the return periods, which must rise.
   * Without a `climate`, they are for that of the records.
   */
  depths(durations, periods, climate) {
    const unreached = durations.find((duration) => !this.reaches(duration));
    if (unreached) throw new Refusal("outOfReach", { duration: unreached });
    const rows = this.local.depths(durations, periods, climate).map((row, d) => ({
      ...row,
      duration: durations[d],
      support: supportOf(this.local.coverage, this.site, durations[d]),
      rate: this.rates.at(durations[d].minutes).percent,
    }));
    const ofClimate = climate
      ? durations.map((duration) => warmingNotes(this.rates, duration))
      : reminders(rows);
    return rows.map(({ notes, cells, ...row }, d) => ({
      ...row,
      cells: cells.map(({ logDepth, halfWidth, logFactor }, p) => ({
        period: periods[p],
        depth: Math.exp(logDepth),
        spread: Math.exp(halfWidth), // the 90 % interval's ends are depth ÷ and × this
        climateFactor: Math.exp(logFactor),
        notes: [...this.notes, ...notes, ...ofClimate[d], ...supportNotes(row.support, periods[p])],
      })),
    }));
  }
}
