// The limits that give curves the shape of rain, as in idf/shape.py.

import { data } from "../data.js";
import { bracket, clip, least, range } from "./numbers.js";

const { KNOT_MINUTES, KNOT_STEP } = data.constants["idf.splines"];
const { EXPONENT_RANGE, LARGEST_TURN, SKEWNESS_LEVERAGE, DRY_YEAR_LEVERAGE } =
  data.constants["idf.shape"];
const { RISE_SHARE, FALL_SHARE, LEAST_RISE } = data.constants["idf.shape"];

/** The exponents that the next longer or shorter knot may have. */
function neighbourRange(exponent, longer) {
  const half = (1 + KNOT_STEP) / (2 * KNOT_STEP);
  const low = longer ? -Infinity : half - Math.sqrt(half ** 2 - exponent / KNOT_STEP);
  const high = longer ? exponent + KNOT_STEP * exponent * (1 - exponent) : Infinity;
  const ends = [Math.max(low, exponent - LARGEST_TURN), Math.min(high, exponent + LARGEST_TURN)];
  return ends.map((end) => clip(end, ...EXPONENT_RANGE));
}

/** Exponents by knot, each moved as little as gives the shape of rain. */
function limited(exponents, reference) {
  const gap = (knot) => Math.abs(Math.log(KNOT_MINUTES[knot] / reference));
  const first = least(range(exponents.length), gap);
  const found = exponents.map((exponent) => clip(exponent, ...EXPONENT_RANGE));
  for (const step of [1, -1]) {
    let owed = (exponents[first] - found[first]) / 2;
    for (let knot = first + step; knot >= 0 && knot < found.length; knot += step) {
      const wanted = exponents[knot] + owed;
      found[knot] = clip(wanted, ...neighbourRange(found[knot - step], step > 0));
      owed = wanted - found[knot];
    }
  }
  return found;
}

/** The slopes of log index, log L-CV and L-skewness, limited for every return period at once. */
export function limitedSlopes([ofIndex, lcv, skewness], reference) {
  const index = limited(ofIndex, reference);
  const ofScale = index.map(
    (one, k) => one + clip(lcv[k], (one - 1) / DRY_YEAR_LEVERAGE, one / DRY_YEAR_LEVERAGE),
  );
  const scale = limited(ofScale, reference);
  const ofTail = scale.map((one, k) => one + SKEWNESS_LEVERAGE * skewness[k]);
  return [
    index,
    scale.map((one, k) => one - index[k]),
    limited(ofTail, reference).map((one, k) => (one - scale[k]) / SKEWNESS_LEVERAGE),
  ];
}

/** Values to add to a log depth, held so that depth still rises and intensity still falls. */
export function held(values, logDepth, minutes, first, bothWays) {
  function room(at) {
    const width = Math.log(minutes[at + 1] / minutes[at]);
    const rise = clip(logDepth[at + 1] - logDepth[at], 0, width);
    const [down, up] = [RISE_SHARE * rise, FALL_SHARE * (width - rise)];
    return bothWays ? [Math.min(down, up), Math.min(down, up)] : [down, up];
  }
  const found = [...values];
  for (let at = first + 1; at < minutes.length; at++) {
    const [down, up] = room(at - 1);
    found[at] = clip(found[at], found[at - 1] - down, found[at - 1] + up);
  }
  for (let at = first - 1; at >= 0; at--) {
    const [down, up] = room(at);
    found[at] = clip(found[at], found[at + 1] - up, found[at + 1] + down);
  }
  return found;
}

/** Values known at `minutes`, interpolated in step with the log depth, which is `at` there. */
export function alongDepth(values, logDepth, minutes, wanted, at) {
  if (minutes.includes(wanted)) return values[minutes.indexOf(wanted)];
  const { low, high } = bracket(wanted, minutes);
  const rise = Math.max(logDepth[high] - logDepth[low], LEAST_RISE);
  return values[low] + clip((at - logDepth[low]) / rise, 0, 1) * (values[high] - values[low]);
}
