// The depths at a site of an atlas of format 1 or 2, as in legacy/depths.py.
// The explorer's page takes this module in place of its own model/local.js.

import { data } from "../../report/explorer/js/data.js";
import { recordsWarming, WarmedLadders } from "./climate.js";
import { Fields } from "./fields.js";
import { basisOf, Ladders, restsOn } from "./ladder.js";

const { Z90 } = data.constants["spatial.growth"];
const ANY_PERIOD = 2;

export class LocalModel {
  constructor(model, site, ratios, rates) {
    this.coverage = new Fields(model, site);
    this.ratios = ratios;
    this.rates = rates;
    this.kept = new Map();
  }

  ladders(periods) {
    const key = String(periods);
    const observedAt = (period) => this.coverage.observed(period);
    if (!this.kept.has(key)) this.kept.set(key, new Ladders(observedAt, this.ratios, periods));
    return this.kept.get(key);
  }

  reaches(duration) {
    return this.ladders([ANY_PERIOD]).reaches(duration);
  }

  depths(durations, periods, climate) {
    const { ratios } = this;
    const steady = this.ladders(periods);
    const warmed = climate && new WarmedLadders(steady, this.rates, climate);
    return durations.map((duration) => {
      const ofRecords = steady.at(duration);
      const rungs = warmed ? warmed.at(duration) : ofRecords;
      return {
        basis: basisOf(rungs[0]),
        notes: restsOn(rungs[0], ratios.name) ? ratios.notes(duration.minutes, periods) : [],
        warming: climate?.warming ?? recordsWarming(duration, steady.each[0].observed),
        cells: rungs.map(({ mean, deviation }, p) => ({
          logDepth: mean,
          halfWidth: Z90 * deviation,
          logFactor: mean - ofRecords[p].mean,
        })),
      };
    });
  }
}
