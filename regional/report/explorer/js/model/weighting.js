// Weighted means of near gauges, as in spatial/weighting.py.

import { data } from "../data.js";
import { dot, sum } from "./numbers.js";
import { nearest } from "./sphere.js";

const { LEAST_KM } = data.constants["spatial.weighting"];

function weightsOf({ years, values }, near) {
  if (!years) return near.map(({ km }) => Math.max(km, LEAST_KM) ** -2);
  // A network that is pooled whole has no edge to taper to.
  const edge = near.length < values.length - 1 ? near.at(-1).km + LEAST_KM : Infinity;
  return near.map(({ row, km }) => years[row] * (1 - (km / edge) ** 2));
}

export function weightedMean(field, site) {
  const near = nearest(field.xyz, site.xyz, field.count);
  const weights = weightsOf(field, near);
  const values = near.map(({ row }) => field.values[row]);
  const grown = field.variance * Math.max(near[0].km / field.spacing_km, 1);
  return {
    mean: dot(weights, values) / sum(weights),
    variance: Math.min(grown, field.variance + field.spread),
  };
}
