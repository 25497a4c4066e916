// How a storm's rain falls, as in idf/patterns. Each pattern takes `depth`, which turns a list of
// minutes into depths; the minute at which each block ends; and the share at which it peaks.

import { data } from "../data.js";
import { DAY } from "../model/durations.js";
import { clip, interpolate, least, range, runningMax, sum } from "../model/numbers.js";
import { Refusal } from "../words.js";

const ROUNDING = 1e-9;
const { LONGEST_MINUTES } = data.constants["idf.patterns.huff"];

const differences = (values) => values.slice(1).map((value, i) => value - values[i]);

/** A curve through evenly spaced values, from 0 to `end`. */
function evenCurve(values, end) {
  const knots = range(values.length).map((i) => (i * end) / (values.length - 1));
  return (x) => interpolate(x, knots, values);
}

function alternating(depth, ends, peak) {
  const increments = differences([0, ...runningMax(depth(ends))]).sort((a, b) => b - a);
  const peakBlock = clip(Math.ceil(peak * ends.length - ROUNDING) - 1, 0, ends.length - 1);
  // Each side fills at a pace that suits its length, the later one first.
  const turn = (i) => (i > peakBlock ? (i - peakBlock - 0.5) / (1 - peak) : (peakBlock - i) / peak);
  const order = range(ends.length).sort((i, j) => turn(i) - turn(j));
  const placed = [];
  order.forEach((block, rank) => {
    placed[block] = increments[rank];
  });
  return placed;
}

function chicago(depth, ends, peak) {
  const [step] = ends;
  const total = ends.at(-1);
  const lags = [0, ...ends].map((end) => end - peak * total);
  const shares = lags.map((lag) => (lag < 0 ? peak : 1 - peak));
  const windows = lags.map((lag, i) => Math.min(Math.abs(lag) / shares[i], total));
  // Within one step of the peak the intensity is that of the step.
  const mass = depth(windows.map((window) => Math.max(window, step))).map(
    (mm, i) => Math.sign(lags[i]) * shares[i] * mm * Math.min(windows[i] / step, 1),
  );
  return differences(runningMax(mass));
}

/** The whole storm's depth, shared out as some cumulative values rise. */
function sharedOut(depth, ends, cumulative) {
  const [total] = depth([ends.at(-1)]);
  const shares = differences(cumulative);
  const whole = sum(shares);
  return shares.map((share) => (total * share) / whole);
}

const huff = (quartile) => (depth, ends) => {
  const fallen = evenCurve(data.design.huff[quartile - 1], ends.at(-1));
  return sharedOut(depth, ends, [0, ...ends].map(fallen));
};

function typeTwo(depth, ends) {
  const length = ends.at(-1);
  if (length > DAY) throw new Refusal("typeTwoTooLong");
  const fallen = evenCurve(data.design.nrcs, DAY);
  const start = least(range(Math.ceil(DAY - length + 1)), (at) => fallen(at) - fallen(at + length));
  const cumulative = [0, ...ends].map((end) => fallen(start + end));
  return sharedOut(depth, ends, cumulative);
}

export const PATTERNS = {
  alternating,
  chicago,
  huff1: huff(1),
  huff2: huff(2),
  huff3: huff(3),
  huff4: huff(4),
  "nrcs-ii": typeTwo,
};

export const hasOwnPeak = (pattern) => pattern !== "alternating" && pattern !== "chicago";

/** The pattern itself; or for "huff", the quartile that is typical of a storm of this length. */
export function patternFor(pattern, minutes) {
  if (pattern !== "huff") return pattern;
  return `huff${LONGEST_MINUTES.filter((longest) => minutes > longest).length + 1}`;
}
