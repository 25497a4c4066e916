// A statistic as a smooth function of duration, as in idf/splines.py.
// A spline is {mean, errors}: its coefficients, and the independent parts of their error.

import { data } from "../data.js";
import { clip, dot, sum } from "./numbers.js";

const { KNOT_MINUTES, KNOT_STEP } = data.constants["idf.splines"];

function integratedHats(minutes) {
  return KNOT_MINUTES.map((at, knot) => {
    const x = Math.log(minutes / at) / KNOT_STEP;
    const [below, above] = [clip(x, -1, 0), clip(x, 0, 1)];
    const rising = knot === 0 ? Math.min(x, 0) : below + below ** 2 / 2;
    const falling = knot === KNOT_MINUTES.length - 1 ? Math.max(x, 0) : above - above ** 2 / 2;
    return KNOT_STEP * (rising + falling);
  });
}

/** What each coefficient adds at a duration. */
export function basis(minutes, reference) {
  const atReference = integratedHats(reference);
  return [1, ...integratedHats(minutes).map((hat, knot) => hat - atReference[knot])];
}

/** The variance of a spline's statistic. `terms` come from `basis`. */
export function varianceOf({ errors }, terms) {
  return sum(errors.map(({ loading, variance }) => variance * dot(terms, loading) ** 2));
}
