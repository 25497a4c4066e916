// Ordinary kriging with PyKrige's variograms, as in spatial/ordinary.py.

import { data } from "../data.js";
import { Cholesky, dot, mean, range, sum } from "./numbers.js";
import { chord, nearest, RADIANS, RADIUS_KM } from "./sphere.js";

const { MOST_GAUGES, WINDOW } = data.constants["spatial.ordinary"];

// The share of the partial sill that is left at a distance, in ranges.
const CORRELATIONS = {
  exponential: (x) => Math.exp(-3 * x),
  gaussian: (x) => Math.exp(-((x * 7) ** 2) / 16),
  spherical: (x) => (x < 1 ? 1 - 1.5 * x + 0.5 * x ** 3 : 0),
};

function covarianceAt({ model, parameters: [sill, reach] }, km) {
  const degrees = (2 * Math.asin(Math.min(km / (2 * RADIUS_KM), 1))) / RADIANS;
  return sill * CORRELATIONS[model](degrees / reach);
}

const wholeSill = ({ parameters: [sill, , nugget] }) => sill + nugget;

function systemOf(field, rows) {
  return new Cholesky(rows.length, (i, j) => {
    if (i === j) return wholeSill(field);
    return covarianceAt(field, chord(field.xyz, rows[i], field.xyz, rows[j]));
  });
}

export function krigeOrdinary(field, site) {
  const { xyz, values } = field;
  const whole = values.length <= MOST_GAUGES;
  const rows = whole ? range(values.length) : nearest(xyz, site.xyz, WINDOW).map(({ row }) => row);
  if (whole) field.system ??= systemOf(field, rows);
  const system = field.system ?? systemOf(field, rows);

  const cross = rows.map((row) => covarianceAt(field, chord(xyz, row, site.xyz, 0)));
  const simple = system.solve(cross);
  const ofOnes = system.solve(rows.map(() => 1));
  const multiplier = (1 - sum(simple)) / sum(ofOnes); // makes the weights sum to 1
  const weights = simple.map((weight, i) => weight + multiplier * ofOnes[i]);
  const level = mean(values);
  const spread = mean(values.map((value) => (value - level) ** 2));
  return {
    mean: sum(rows.map((row, i) => weights[i] * values[row])),
    variance: Math.max(wholeSill(field) - dot(weights, cross) + multiplier, 0) * spread,
  };
}
