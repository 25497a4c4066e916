// Log growth and its variance at one return period, as in spatial/growth.py.

import { data } from "../data.js";
import { clip, interpolate, polynomialWeights } from "./numbers.js";

const { LCV_RANGE, SKEWNESS_RANGE, LEAST_GROWTH } = data.constants["spatial.growth"];
const { RATIO_CORRELATION } = data.constants["regions.dependence"];
const MEDIAN_PERIOD = 2;

export const gumbelVariate = (period) => -Math.log(-Math.log(1 - 1 / period));

/** The log quantile of a family whose mean is 1, from its table in tabulated.py. */
function logQuantile({ bySkewness, shapes, variates, values }, lcv, skewness, period) {
  const rows = polynomialWeights(bySkewness ? skewness : lcv, shapes);
  const columns = polynomialWeights(gumbelVariate(period), variates);
  let standard = 0;
  for (let i = 0; i < rows.weights.length; i++) {
    const start = (rows.first + i) * variates.length + columns.first;
    for (let j = 0; j < columns.weights.length; j++) {
      standard += rows.weights[i] * columns.weights[j] * values[start + j];
    }
  }
  return Math.log(Math.max(1 + lcv * standard, LEAST_GROWTH));
}

/** From estimates of log L-CV and L-skewness. `index` is "mean" or "median". */
export function growthFromRatios(family, index, lcv, skewness, period) {
  function curve(moreLcv, moreSkewness) {
    const t = clip(Math.exp(lcv.mean + moreLcv), ...LCV_RANGE);
    const t3 = clip(skewness.mean + moreSkewness, ...SKEWNESS_RANGE);
    const ofIndex = index === "median" ? logQuantile(family, t, t3, MEDIAN_PERIOD) : 0;
    return logQuantile(family, t, t3, period) - ofIndex;
  }
  const mean = curve(0, 0);
  const byLcv = curve(Math.sqrt(lcv.variance), 0) - mean;
  const bySkewness = curve(0, Math.sqrt(skewness.variance)) - mean;
  const shared = 2 * RATIO_CORRELATION * byLcv * bySkewness;
  return { mean, variance: byLcv ** 2 + bySkewness ** 2 + shared };
}

export function growthOfRegion({ variates, mean, variance }, region, period) {
  const variate = gumbelVariate(period);
  return {
    mean: interpolate(variate, variates, mean[region]),
    variance: interpolate(variate, variates, variance[region]),
  };
}
