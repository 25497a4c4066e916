// From the observed durations to every duration, for one site and return period, as in
// legacy/ladder.py. A rung is {mean, deviation, assumed, kind, via}, with depth as its logarithm.

import { data } from "../../report/explorer/js/data.js";
import { DAY } from "../../report/explorer/js/model/durations.js";
import { clip, range, runningMax } from "../../report/explorer/js/model/numbers.js";

const { NEGLIGIBLE_SHARE, BEND_STEPS, TINY, FACTOR_DEVIATION, GAP_DEVIATION } =
  data.constants["legacy.ladder"];

/** What a depth rests on, as tables give it: "observed", "scaled+cetesb", ... */
export function basisOf({ assumed, kind, via }) {
  if (assumed > 1 - NEGLIGIBLE_SHARE) return via;
  return assumed > NEGLIGIBLE_SHARE ? `${kind}+${via}` : kind;
}

/** Whether the ratios of this name have a part in a rung. */
export const restsOn = ({ assumed, via }, name) => via === name && assumed > NEGLIGIBLE_SHARE;

/** Another duration's rung, by an assumed ratio with this deviation. */
function moved(rung, logRatio, deviation, via) {
  const spread = Math.hypot(rung.deviation, deviation);
  return { mean: rung.mean + logRatio, deviation: spread, assumed: 1, kind: "scaled", via };
}

/** The observed rung, fading into the fallback as the site trusts it less. */
function blend({ mean, variance, trust }, fallback) {
  const deviation = Math.sqrt(variance);
  if (!fallback || trust === 1) return { mean, deviation, assumed: 0, kind: "observed", via: "" };
  return {
    mean: trust * mean + (1 - trust) * fallback.mean,
    deviation: trust * deviation + (1 - trust) * Math.max(fallback.deviation, deviation),
    assumed: 1 - trust,
    kind: "observed",
    via: fallback.assumed ? fallback.via : "scaled",
  };
}

export class Ladder {
  constructor(observed, ratios, period) {
    this.observed = observed;
    this.ratios = ratios;
    this.period = period;
    this.daily = new Map();
    this.sliding = new Map();

    // The ladder of the best observed duration leads, and the other is hung on it.
    const lead = observed[0].duration.fixed;
    const longest = Math.max(DAY, ...observed.map((one) => one.duration.minutes));
    const wholeDays = range(Math.floor(longest / DAY)).map((days) => (days + 1) * DAY);
    const others = new Map();
    for (const one of observed) {
      if (one.duration.fixed === lead) this.set(one.duration, blend(one, this.on(one.duration)));
      else others.set(one.duration.minutes, one);
    }
    for (const minutes of new Set([DAY, ...others.keys(), ...wholeDays])) {
      const duration = { minutes, fixed: !lead };
      let rung = this.converted(duration) ?? this.on(duration);
      if (others.has(minutes)) rung = blend(others.get(minutes), rung);
      if (rung) this.set(duration, rung);
    }
    // The other ladder may reach days that the leading one does not.
    for (const minutes of wholeDays) {
      const duration = { minutes, fixed: lead };
      const rung = !this.on(duration) && this.converted(duration);
      if (rung) this.set(duration, rung);
    }
  }

  rungs(fixed) {
    return fixed ? this.daily : this.sliding;
  }

  /** The same whole number of days, from the other ladder. */
  converted({ minutes, fixed }) {
    const days = minutes / DAY;
    const other = Number.isInteger(days) && this.on({ minutes, fixed: !fixed });
    if (!other) return null;
    const { method, name } = this.ratios;
    if (days === 1 && !fixed) {
      return moved(other, Math.log(method.dailyFactor), FACTOR_DEVIATION, name);
    }
    const factor = Math.log(this.ratios.tables.slidingFactors[days - 1]);
    return moved(other, fixed ? -factor : factor, FACTOR_DEVIATION / days, "weiss");
  }

  /** Add a rung, moved as far as is needed to agree with the rungs of both ladders. */
  set(duration, rung) {
    const { minutes, fixed } = duration;
    const bound = (at) => at > 0 && this.on({ minutes: at, fixed: !fixed }, false);
    // A sliding window holds the whole days that fit in it, and lies within one day more.
    const below = bound(fixed ? minutes - DAY : Math.floor(minutes / DAY) * DAY);
    const above = bound(fixed ? minutes : (Math.ceil(minutes / DAY) + 1) * DAY);
    let { mean } = rung;
    if (below) mean = Math.max(mean, below.mean);
    if (above) mean = Math.min(mean, above.mean);
    for (const [at, days] of fixed ? [] : this.daily) {
      if (at > minutes) mean = Math.max(mean, days.mean + Math.log(minutes / at));
    }
    this.rungs(fixed).set(minutes, { ...rung, mean: this.held(duration, mean) });
  }

  /** The minutes of the next shorter and next longer rung; undefined where there is none. */
  neighbours({ minutes, fixed }) {
    let shorter;
    let longer;
    for (const at of this.rungs(fixed).keys()) {
      if (at < minutes) shorter = Math.max(at, shorter ?? at);
      if (at > minutes) longer = Math.min(at, longer ?? at);
    }
    return [shorter, longer];
  }

  /** The log depth, clipped so that depth rises and intensity falls from rung to rung. */
  held(duration, mean) {
    let held = mean;
    for (const minutes of this.neighbours(duration).filter(Boolean)) {
      const sameDepth = this.rungs(duration.fixed).get(minutes).mean;
      const sameIntensity = sameDepth + Math.log(duration.minutes / minutes);
      held = clip(held, Math.min(sameDepth, sameIntensity), Math.max(sameDepth, sameIntensity));
    }
    return held;
  }

  /** A rung, or between two, or beyond the last by the assumed ratios; null if out of reach. */
  on(duration, assume = true) {
    const { minutes, fixed } = duration;
    const { ratios, period } = this;
    const known = this.rungs(fixed);
    if (known.has(minutes)) return known.get(minutes);
    const [a, b] = this.neighbours(duration);
    if (a && b) return this.between(duration, a, b);
    const end = a ?? b;
    if (!assume || !end || fixed || !ratios.covers(minutes) || !ratios.covers(end)) return null;
    const change = ratios.logRatio(minutes, period) - ratios.logRatio(end, period);
    return moved(known.get(end), change, ratios.deviation(minutes, end), ratios.name);
  }

  /** The share of the rise in log depth from a to b minutes that is done at the duration. */
  share({ minutes, fixed }, a, b, rise) {
    const { ratios, period } = this;
    const straight = Math.log(minutes / a) / Math.log(b / a);
    if (fixed || !ratios.spans(a) || !ratios.spans(b)) return straight;
    const start = ratios.logRatio(a, period);
    const risen = (at) => ratios.logRatio(at, period) - start;
    const curve = range(BEND_STEPS + 1).map((step) => risen(a * (b / a) ** (step / BEND_STEPS)));
    const total = Math.max(curve[BEND_STEPS], TINY);
    // Stretched over a steeper rise, the bend could make intensity rise. Then it is eased.
    const steps = range(BEND_STEPS).map((step) => curve[step + 1] - curve[step]);
    const steepest = (Math.max(...steps) * BEND_STEPS) / total;
    const slope = Math.max(rise / Math.log(b / a), TINY);
    const bend = clip((1 / slope - 1) / Math.max(steepest - 1, TINY), 0, 1);
    return straight + bend * (risen(minutes) / total - straight);
  }

  between(duration, a, b) {
    const low = this.rungs(duration.fixed).get(a);
    const high = this.rungs(duration.fixed).get(b);
    const u = this.share(duration, a, b, high.mean - low.mean);
    const gap = GAP_DEVIATION * Math.log(b / a) * 4 * u * (1 - u);
    return {
      mean: this.held(duration, low.mean + u * (high.mean - low.mean)),
      deviation: Math.hypot(low.deviation + u * (high.deviation - low.deviation), gap),
      assumed: (low.assumed + high.assumed) / 2,
      kind: "scaled",
      via: low.assumed ? low.via : high.via,
    };
  }
}

/** The ladders of several return periods, which are in rising order. */
export class Ladders {
  /** `observedAt` gives the observed durations' estimates for a return period. */
  constructor(observedAt, ratios, periods) {
    this.ratios = ratios;
    this.periods = periods;
    this.each = periods.map((period) => new Ladder(observedAt(period), ratios, period));
  }

  reaches(duration) {
    return this.each[0].on(duration) !== null;
  }

  /** A rung for each return period. */
  at(duration) {
    return this.rising(this.each.map((ladder) => ladder.on(duration)));
  }

  /** The rungs with no depth below that of a shorter return period. */
  rising(rungs) {
    if (this.ratios.tables.asPublished) return rungs;
    const means = runningMax(rungs.map((rung) => rung.mean));
    return rungs.map((rung, i) => ({ ...rung, mean: means[i] }));
  }
}
