// Moves depths from the climate of their records to another, as in legacy/climate.py.

import { data } from "../../report/explorer/js/data.js";
import { logFactor } from "../../report/explorer/js/model/climate.js";
import {
  DAY,
  durationName,
  eFoldsApart,
  sliding,
} from "../../report/explorer/js/model/durations.js";
import { clip, range } from "../../report/explorer/js/model/numbers.js";
import { Ladders } from "./ladder.js";

const { ARR_MINUTES } = data.constants["idf.rates"];
const { references } = data.model;
const TIE = 1e-9;

const referenceOf = ({ duration }) => references[durationName(duration)];

/** The warming of the records that a duration rests on: the closest with a say. */
export function recordsWarming(duration, observed) {
  const gap = (one) => eFoldsApart(duration, one.duration, TIE);
  const farthestFirst = [...observed].sort((a, b) => gap(b) - gap(a));
  const nearer = (found, one) => found + one.trust * (referenceOf(one) - found);
  return farthestFirst.reduce(nearer, referenceOf(observed[0]));
}

/** The rise in log depth and the fall in log intensity, over this ratio of durations. */
function room(depth, longerDepth, ratio) {
  const rise = clip(longerDepth - depth, 0, Math.log(ratio));
  return { rise, fall: Math.log(ratio) - rise };
}

/** The ladders of a site in another climate. */
export class WarmedLadders {
  constructor(steady, rates, climate) {
    this.observed = steady.each[0].observed;
    this.rates = rates;
    this.climate = climate;
    this.baseWarming = referenceOf(this.observed[0]);
    // Every observed duration first goes to the climate of the best observed one.
    const inBaseClimate = (one) => {
      const warmer = this.baseWarming - referenceOf(one);
      return { ...one, mean: one.mean + rates.at(one.duration.minutes).slope * warmer };
    };
    const observedAt = (period) =>
      steady.each[steady.periods.indexOf(period)].observed.map(inBaseClimate);
    this.base = new Ladders(observedAt, steady.ratios, steady.periods);
    this.knots = this.heldKnots();
  }

  nominal(minutes) {
    return this.rates.at(minutes).slope * (this.climate.warming - this.baseWarming);
  }

  /** Log depths and factors at the published durations, each held by the next longer one. */
  heldKnots() {
    const knots = [];
    for (const minutes of [...ARR_MINUTES].reverse()) {
      if (!this.base.reaches(sliding(minutes))) continue;
      const longer = knots[0];
      const depths = this.base.at(sliding(minutes)).map((rung) => rung.mean);
      const factors = range(depths.length).map((p) => {
        if (!longer) return this.nominal(minutes);
        const { rise, fall } = room(depths[p], longer.depths[p], longer.minutes / minutes);
        return clip(this.nominal(minutes), longer.factors[p] - fall, longer.factors[p] + rise);
      });
      knots.unshift({ minutes, depths, factors });
    }
    return knots;
  }

  /** The log factor on the log `depth` of the return period with the number `p`. */
  logFactor(minutes, depth, p) {
    const { knots } = this;
    if (minutes >= DAY || !knots.length) return this.nominal(minutes);
    const low = knots.findLast((knot) => knot.minutes <= minutes) ?? knots[0];
    const high = knots.find((knot) => knot.minutes >= minutes) ?? knots.at(-1);
    if (low === high) return low.factors[p];
    // A falling factor keeps step with the rise in depth, and a rising one with the fall in
    // intensity. So neither can turn round between two knots.
    const kind = high.factors[p] < low.factors[p] ? "rise" : "fall";
    const done = room(low.depths[p], depth, minutes / low.minutes)[kind];
    const whole = room(low.depths[p], high.depths[p], high.minutes / low.minutes)[kind];
    const progress = clip(done / Math.max(whole, 1e-12), 0, 1);
    return low.factors[p] + progress * (high.factors[p] - low.factors[p]);
  }

  /** The deviation of the log factor. */
  scalingError(duration) {
    const records = recordsWarming(duration, this.observed);
    return Math.sqrt(logFactor(this.rates, duration.minutes, this.climate, records).variance);
  }

  at(duration) {
    const error = this.scalingError(duration);
    const rungs = this.base.at(duration).map((rung, p) => ({
      ...rung,
      mean: rung.mean + this.logFactor(duration.minutes, rung.mean, p),
      deviation: Math.hypot(rung.deviation, error),
    }));
    return this.base.rising(rungs);
  }
}
