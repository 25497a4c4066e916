// Heights and drifts at a place, as in spatial/terrain.py.

import { data } from "../data.js";
import { clip, dot, sum } from "./numbers.js";
import { cartesian, nearest, unwrap } from "./sphere.js";

const { NEIGHBOURS, BEYOND_LAST_KM, SOFTENING, LEAST_WEIGHT } = data.constants["spatial.terrain"];

/** Bilinear among the cells that have data; NaN off the raster. */
function sample({ values, known, rows, columns, west, north, dx, dy }, { lat, lon }) {
  const x = (unwrap(lon, west + (dx * columns) / 2) - west) / dx - 0.5;
  const y = (north - lat) / dy - 0.5;
  if (x < -0.5 || x > columns - 0.5 || y < -0.5 || y > rows - 0.5) return NaN;
  let total = 0;
  let weight = 0;
  for (const row of [Math.floor(y), Math.floor(y) + 1]) {
    for (const column of [Math.floor(x), Math.floor(x) + 1]) {
      const cell = clip(row, 0, rows - 1) * columns + clip(column, 0, columns - 1);
      const share = (1 - Math.abs(y - row)) * (1 - Math.abs(x - column)) * known[cell];
      total += share * values[cell];
      weight += share;
    }
  }
  return weight > LEAST_WEIGHT ? total / weight : NaN;
}

function fromGauges(covariate, xyz) {
  const near = nearest(covariate.xyz, xyz, NEIGHBOURS);
  const edge = near.at(-1).km + BEYOND_LAST_KM;
  const weights = near.map(({ km }) => ((edge - km) / (km + SOFTENING * edge)) ** 2);
  const values = near.map(({ row }) => covariate.values[row]);
  const mean = dot(weights, values) / sum(weights);
  const squares = values.map((value) => (value - mean) ** 2);
  return { mean, variance: dot(weights, squares) / sum(weights) };
}

/** The given value, or the raster's, or that of the gauges around. */
function valueAt(covariate, position, given = NaN) {
  if (!covariate.values.length) return { mean: 0, variance: 0 };
  let mean = given;
  if (Number.isNaN(mean) && covariate.surface) mean = sample(covariate.surface, position);
  return Number.isNaN(mean) ? fromGauges(covariate, position.xyz) : { mean, variance: 0 };
}

/** A position with its height in km and its drifts. An elevation that is NaN is estimated. */
export function siteAt(model, lat, lon, elevation) {
  const position = { lat, lon, xyz: cartesian(lat, lon) };
  const metres = valueAt(model.height, position, elevation);
  return {
    ...position,
    height: metres.mean / 1000,
    heightVariance: metres.variance / 1000 ** 2,
    drifts: model.drifts.map((drift) => valueAt(drift, position)),
  };
}
