// Kriging in patches, as in spatial/kriging.py, covariance.py and patches.py.

import { data } from "../data.js";
import { Cholesky, dot, mean, range, remembered, smoothStep, sum } from "./numbers.js";
import { chord, distances, pointsOf } from "./sphere.js";

const { RANGES_KM } = data.constants["regions.dependence"];

/** Points between which plain distances are those of the covariance's ellipse. */
function stretched({ covariance, stretching }, points) {
  const moved = new Float64Array(points.length);
  for (let i = 0; i < points.length; i += 3) {
    const local = covariance.plane.map((axis) => dot(axis, points.slice(i, i + 3)));
    for (let axis = 0; axis < 3; axis++) moved[i + axis] = dot(stretching[axis], local);
  }
  return moved;
}

/** The covariance of two distinct sites, from their distance and their heights. */
function covarianceOf(model, km, rise, heightVariance) {
  const scale = model.height_scale_km * model.height_scale_km;
  const widening = 1 + heightVariance / scale;
  const short = Math.exp(-km / model.short_range_km - (0.5 * rise * rise) / scale / widening);
  const long = Math.exp(-km / model.long_range_km);
  return (model.short_sill * short) / Math.sqrt(widening) + model.long_sill * long;
}

/** The covariances of distinct gauges' sampling errors, row after row below the diagonal. */
function sharedErrors({ shared, errors }, points) {
  const { n, first, last, weights, order } = shared;
  const scale = errors.map((error, i) => Math.sqrt(error * n[i]) / (last[i] - first[i] + 1));
  const pairs = new Float64Array((errors.length * (errors.length - 1)) / 2);
  for (let i = 1, pair = 0; i < errors.length; i++) {
    for (let j = 0; j < i; j++, pair++) {
      const years = Math.min(last[i], last[j]) - Math.max(first[i], first[j]) + 1;
      if (years <= 0) continue;
      const km = chord(points, i, points, j);
      let yearly = 0;
      for (let k = 0; k < weights.length; k++) {
        if (weights[k]) yearly += weights[k] * Math.exp(-km / RANGES_KM[k]);
      }
      let correlation = 1;
      for (let power = 0; power < order; power++) correlation *= yearly;
      pairs[pair] = correlation * years * scale[i] * scale[j];
    }
  }
  return pairs;
}

/** One patch, with its system of equations factorised. */
class Kriging {
  constructor(patch) {
    const { covariance, height, heightVariance, errors, outlierVariance } = patch;
    const points = pointsOf(patch);
    const driftsAt = (i) => patch.drifts.map((drift) => drift[i]);
    this.patch = patch;
    this.sill = covariance.short_sill + covariance.long_sill + covariance.nugget;
    this.points = stretched(patch, points);
    this.centres = patch.drifts.map(mean);
    this.terms = range(errors.length).map((i) => this.trendTerms(driftsAt(i)));
    this.anomalies = patch.values.map((value, i) => value - this.expected(driftsAt(i)));
    this.shared = patch.shared && sharedErrors(patch, points);
    this.system = new Cholesky(errors.length, (i, j) => {
      const trend = dot(this.terms[i], this.terms[j]);
      if (i === j) return trend + this.sill + errors[i] + outlierVariance[i];
      const km = chord(this.points, i, this.points, j);
      const uncertain = heightVariance[i] + heightVariance[j];
      return trend + covarianceOf(covariance, km, height[i] - height[j], uncertain);
    });
    const dual = this.system.solve(this.anomalies);
    this.slopes = patch.priorSlopes.map((prior, k) => {
      const column = this.terms.map((terms) => terms[k + 1]);
      return prior + dot(dual, column) * Math.sqrt(patch.trendVariance[k + 1]);
    });
  }

  expected(drifts) {
    return this.patch.level + dot(drifts, this.patch.priorSlopes);
  }

  /** The level and each centred drift, times its prior deviation. */
  trendTerms(drifts) {
    const centred = [1, ...drifts.map((drift, k) => drift - this.centres[k])];
    return Float64Array.from(centred, (term, k) => term * Math.sqrt(this.patch.trendVariance[k]));
  }

  /** What the storms that gauges share add to the variance of their weighted sum. */
  sharedVariance(weights) {
    if (!this.shared) return 0;
    let total = 0;
    for (let i = 1, pair = 0; i < weights.length; i++) {
      for (let j = 0; j < i; j++) total += weights[i] * weights[j] * this.shared[pair++];
    }
    return 2 * total;
  }

  predict(site) {
    const { covariance, height, heightVariance } = this.patch;
    const drifts = site.drifts.map((drift) => drift.mean);
    const terms = this.trendTerms(drifts);
    const cross = distances(this.points, stretched(this.patch, site.xyz)).map((km, i) => {
      const uncertain = site.heightVariance + heightVariance[i];
      const field = covarianceOf(covariance, km, site.height - height[i], uncertain);
      return field + dot(terms, this.terms[i]);
    });
    const weights = this.system.solve(cross);
    const own = this.sill + dot(terms, terms) - dot(weights, cross) + this.sharedVariance(weights);
    const ofDrifts = sum(site.drifts.map((drift, k) => drift.variance * this.slopes[k] ** 2));
    return {
      mean: this.expected(drifts) + dot(weights, this.anomalies),
      variance: Math.max(own, covariance.nugget) + ofDrifts,
    };
  }
}

/** A patch's solved system. It takes a few milliseconds, so it is kept. */
export const solvedPatch = remembered((patch) => new Kriging(patch));

/** The blended estimate of the patches around a site, and their slope on the last drift. */
export function krige({ centres, widths, patches }, site) {
  const km = distances(centres, site.xyz);
  const closest = Math.min(...km);
  const shares = km.map((own, k) => smoothStep(Math.max(1 - (own - closest) / widths[k], 0)));
  const total = sum(shares);
  const blended = { mean: 0, variance: 0, lastSlope: 0 };
  shares.forEach((share, k) => {
    if (!share) return;
    const patch = solvedPatch(patches[k]);
    const estimate = patch.predict(site);
    blended.mean += (share / total) * estimate.mean;
    blended.variance += (share / total) * estimate.variance;
    blended.lastSlope += (share / total) * (patch.slopes.at(-1) ?? 0);
  });
  return blended;
}
