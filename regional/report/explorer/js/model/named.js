// Keeps the numbers of a method chosen by name, as in idf/named.py and model/named_methods.py.
// A curve takes minutes, and gives the log depth and its variance at one return period.

import { data } from "../data.js";
import { DAY } from "./durations.js";
import { growthFromRatios, growthOfRegion } from "./growth.js";
import { predict } from "./interpolators.js";
import { clip, plus, range } from "./numbers.js";
import { zoneOf } from "./zones.js";

const { BEND_STEPS } = data.constants["idf.named"];
const { LEAST_RISE } = data.constants["idf.shape"];

function growthAt({ parts, families }, growth, site) {
  if (growth.kind === "RegionGrowth") {
    const region = zoneOf(growth.zones, site);
    return (period) => growthOfRegion(growth, region, period);
  }
  const plain = { ...site, drifts: [] };
  const ratios = [growth.lcv, growth.skewness].map((field) => predict(parts[field], plain));
  return (period) => growthFromRatios(families[growth.family], growth.index, ...ratios, period);
}

/** Each duration's named log index, and its log growth by return period. Either may be null. */
export function namedFits(model, site) {
  return model.named.map(({ duration, index, growth }) => ({
    duration,
    index: index === null ? null : predict(model.parts[index], site),
    growth: growth === null ? null : growthAt(model, model.parts[growth], site),
  }));
}

/** A map of log depths by minutes, given best observed first, each held between those before it. */
export function consistent(depths) {
  const found = new Map();
  for (let [minutes, { mean, variance }] of depths) {
    for (const [other, known] of found) {
      const ends = [known.mean, known.mean + Math.log(minutes / other)];
      mean = clip(mean, Math.min(...ends), Math.max(...ends));
    }
    found.set(minutes, { mean, variance });
  }
  return found;
}

/** The share of a `rise` in log depth from a to b minutes that is done at a duration. */
function between(smooth, minutes, a, b, rise) {
  const steps = range(BEND_STEPS + 1).map((i) => smooth(a * (b / a) ** (i / BEND_STEPS)).mean);
  const total = Math.max(steps.at(-1) - steps[0], LEAST_RISE);
  const straight = Math.log(minutes / a) / Math.log(b / a);
  const bent = (smooth(minutes).mean - steps[0]) / total;
  const steepest = Math.max(...range(BEND_STEPS).map((i) => steps[i + 1] - steps[i]));
  const excess = 2 * ((steepest * BEND_STEPS) / total - 1);
  const room = Math.log(b / a) / Math.max(rise, LEAST_RISE) - 1;
  return straight + clip(room / Math.max(excess, LEAST_RISE), 0, 1) * (bent - straight);
}

/** A curve through some log depths by minutes, which has the smooth one's shape elsewhere. */
export function through(smooth, known) {
  const rising = [...known.keys()].sort((a, b) => a - b);
  return (minutes) => {
    const a = rising.findLast((one) => one <= minutes) ?? rising[0];
    const b = rising.find((one) => one >= minutes) ?? rising.at(-1);
    const [low, high] = [known.get(a), known.get(b)];
    if (a !== b) {
      const share = between(smooth, minutes, a, b, high.mean - low.mean);
      const part = (name) => low[name] + share * (high[name] - low[name]);
      return { mean: part("mean"), variance: part("variance") };
    }
    const [from, to] = [smooth(a), smooth(minutes)];
    const variance = Math.max(to.variance - from.variance, 0);
    return plus(low, { mean: to.mean - from.mean, variance });
  };
}

/** A curve that follows named ratios below the measured durations, and above the `longest`. */
export function byRatios(curve, ratios, period, ends, longest) {
  const { shortest: low, longest: high } = ratios.tables;
  const times = (share, { mean, variance }) => ({ mean: share * mean, variance: share * variance });
  const none = { mean: 0, variance: 0 };
  /** What the ratios add to the curve's log depth and to its variance. */
  function change(minutes, end) {
    let start = clip(minutes, end, longest);
    if (start === minutes || minutes > Math.max(high, DAY)) return none;
    if (!ratios.covers(minutes)) {
      if (minutes < low) return change(low, end);
      const share = Math.log(minutes / high) / Math.log(DAY / high);
      return plus(times(1 - share, change(high, end)), times(share, change(DAY, end)));
    }
    if (!ratios.covers(start)) {
      if (start > high && minutes > start) return none;
      start = clip(start, low, high);
    }
    const mean = ratios.logRatio(minutes, period) - ratios.logRatio(start, period);
    const published = plus(curve(start), { mean, variance: ratios.deviation(minutes, start) ** 2 });
    return plus(published, times(-1, curve(minutes)));
  }
  return (minutes) =>
    ends
      .map((end) => times(end.share, change(minutes, end.minutes)))
      .reduce((a, b) => plus(a, b), curve(minutes));
}
