// The depths at one place, as Model.depths gives them.

import { data } from "../data.js";
import { Refusal } from "../words.js";
import { recordsWarming, reminders, WarmedLadders, warmingNotes } from "./climate.js";
import { Fields } from "./fields.js";
import { basisOf, Ladders, NEGLIGIBLE_SHARE } from "./ladder.js";
import { LocalRatios } from "./ratios.js";
import { nearest } from "./sphere.js";
import { isBeyond, placeNotes, supportNotes, supportOf } from "./support.js";
import { siteAt } from "./terrain.js";
import { Rates } from "./warming.js";
import { zoneOf } from "./zones.js";

const Z90 = 1.6448536269514722;
const { model } = data;

export class Place {
  /** Refuses a place that is far beyond the gauges. An elevation that is NaN is estimated. */
  constructor(lat, lon, elevation = NaN) {
    const site = siteAt(model, lat, lon, elevation);
    const [gauge] = nearest(model.fields[0].xyz, site.xyz);
    if (isBeyond(model, gauge)) throw new Refusal("beyond_gauges", { km: model.limits.farKm });
    this.site = site;
    this.region = model.regions.names[zoneOf(model.regions, site)];
    this.notes = placeNotes(model, site, gauge);
    this.fields = new Fields(model, site);
    this.ratios = new LocalRatios(model.ratios, site);
    this.rates = new Rates(site);
    this.kept = new Map();
    this.reference = this.ladders([2]);
  }

  ladders(periods) {
    const key = String(periods);
    const observedAt = (period) => this.fields.observed(period);
    if (!this.kept.has(key)) this.kept.set(key, new Ladders(observedAt, this.ratios, periods));
    return this.kept.get(key);
  }

  reaches(duration) {
    return this.reference.reaches(duration);
  }

  /**
   * A row for each duration, with a cell for each of the return periods, which must rise.
   * Without a `climate`, they are for that of the records.
   */
  depths(durations, periods, climate) {
    const unreached = durations.find((duration) => !this.reaches(duration));
    if (unreached) throw new Refusal("outOfReach", { duration: unreached });
    const steady = this.ladders(periods);
    const warmed = climate && new WarmedLadders(steady, this.rates, climate);
    const rows = durations.map((duration) => this.row(duration, steady, warmed));
    const ofClimate = climate
      ? durations.map((duration) => warmingNotes(this.rates, duration))
      : reminders(rows);
    rows.forEach((row, d) => {
      for (const cell of row.cells) {
        cell.notes.push(...ofClimate[d], ...supportNotes(model.limits, row.support, cell.period));
      }
    });
    return rows;
  }

  row(duration, steady, warmed) {
    const ofRecords = steady.at(duration);
    const rungs = warmed ? warmed.at(duration) : ofRecords;
    const assumed = rungs[0].via === this.ratios.name && rungs[0].assumed > NEGLIGIBLE_SHARE;
    const ofRatios = assumed ? this.ratios.notes(duration.minutes, steady.periods) : [];
    return {
      duration,
      basis: basisOf(rungs[0]),
      support: supportOf(this.fields, duration),
      warming: warmed?.climate.warming ?? recordsWarming(duration, steady.each[0].observed),
      rate: this.rates.at(duration.minutes).percent,
      cells: rungs.map(({ mean, deviation }, p) => ({
        period: steady.periods[p],
        depth: Math.exp(mean),
        spread: Math.exp(Z90 * deviation), // the 90 % interval's ends are depth ÷ and × this
        climateFactor: Math.exp(mean - ofRecords[p].mean),
        notes: [...this.notes, ...ofRatios],
      })),
    };
  }
}
