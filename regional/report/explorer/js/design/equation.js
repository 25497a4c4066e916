// The equation i = K T^a / (t + b)^c, fitted as in idf/power_batch.py.

import { data } from "../data.js";
import { parseDurations } from "../model/durations.js";
import { clip, dot, least, mean, range, sum } from "../model/numbers.js";

const { FEWEST_DURATIONS } = data.constants["idf.fitting"];
const { OFFSET_RANGE, OFFSETS } = data.constants["idf.forms"];
const { REFINEMENTS, LONGEST_MOVE } = data.constants["idf.power_batch"];
const SCAN_STRIDE = 4;

const centred = (values) => values.map((value) => value - mean(values));

/** The log(shortest duration + b) with the least `error`. */
function bestShift(minutes, error) {
  const first = Math.log(OFFSET_RANGE[0] * minutes[0]);
  const last = Math.log(OFFSET_RANGE[1] * minutes.at(-1));
  const step = (SCAN_STRIDE * (last - first)) / (OFFSETS - 1);
  const tried = range(OFFSETS / SCAN_STRIDE).map((i) => first + i * step);
  let shift = least(tried, error);
  // It is then moved to the lowest point of parabolas through three trials.
  for (const distance of REFINEMENTS.map((share) => share * step)) {
    const [below, here, above] = [shift - distance, shift, shift + distance].map(error);
    const curvature = Math.max(2 * (below + above - 2 * here), 1e-300);
    const move = clip((below - above) / curvature, -LONGEST_MOVE, LONGEST_MOVE);
    shift = clip(shift + distance * move, first, tried.at(-1));
  }
  return shift;
}

/** Log least squares on intensities with a row for each duration, shortest first. */
function fitPower(minutes, periods, intensities) {
  const logs = intensities.map((row) => row.map(Math.log));
  const logPeriods = periods.map(Math.log);
  const x = centred(logPeriods);
  const a = mean(logs.map((row) => dot(row, x))) / dot(x, x);
  const curve = centred(logs.map(mean));

  function fitted(shift) {
    const spans = minutes.map((t) => Math.log(t - minutes[0] + Math.exp(shift)));
    const z = centred(spans);
    const c = -dot(z, curve) / dot(z, z);
    return { c, span: mean(spans), error: sum(curve.map((y, d) => (y + c * z[d]) ** 2)) };
  }
  const shift = bestShift(minutes, (trial) => fitted(trial).error);
  const { c, span } = fitted(shift);
  const K = Math.exp(mean(logs.flat()) + c * span - a * mean(logPeriods));
  const b = Math.exp(shift) - minutes[0];
  const errors = intensities.flatMap((row, d) =>
    row.map((i, p) => 100 * Math.abs((K * periods[p] ** a) / (minutes[d] + b) ** c / i - 1)),
  );
  return { K, a, b, c, meanError: mean(errors), worstError: Math.max(...errors) };
}

/** The one-segment equation of some curves, with its range; null if too few durations reach. */
export function equationOf(curves) {
  const { periods } = data.design.equation;
  const durations = curves.inReach(parseDurations(data.design.equation.durations));
  if (durations.length < FEWEST_DURATIONS) return null;
  const minutes = durations.map((duration) => duration.minutes);
  const intensities = curves
    .depths(durations, periods)
    .map(({ cells }, d) => cells.map((cell) => (cell.depth * 60) / minutes[d]));
  const fit = fitPower(minutes, periods, intensities);
  const { K, a, b, c } = fit;
  const offset = `${b < 0 ? "-" : "+"} ${+Math.abs(b).toPrecision(5)}`;
  const text = `i = ${+K.toPrecision(6)} T^${a.toFixed(5)} / (t ${offset})^${c.toFixed(5)}`;
  return { ...fit, text, minutes, periods };
}
