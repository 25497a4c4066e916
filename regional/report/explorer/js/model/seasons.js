// Each month's season factor at the main duration, as model/seasons.py and idf/monthly_rain.py.

import { data } from "../data.js";
import { parseDuration } from "./durations.js";
import { gammaAbove } from "./gamma.js";
import { clip, interpolate, mean, range, runningMax, sum } from "./numbers.js";
import { nearest } from "./sphere.js";

const { NEIGHBOURS, LEAST_WIDTH_KM } = data.constants["model.seasons"];
const { LEVELS, FACTOR_PERIODS, LEAST_CV, MAPPED_FROM, TINY } = data.constants["idf.monthly_rain"];

const MONTHS = range(12);
const variateOf = (period) => -Math.log(-Math.log1p(-1 / period));
const VARIATES = FACTOR_PERIODS.map(variateOf);

/** The nearest gauges as {row, km, weight}. */
function pool({ xyz, years, pooledYears }, site) {
  const near = nearest(xyz, site.xyz, NEIGHBOURS);
  let width = 0;
  let lacking = pooledYears;
  near.forEach(({ row, km }, i) => {
    const own = mean(MONTHS.map((month) => years[12 * row + month]));
    width += i ? (km - near[i - 1].km) * clip(lacking / own, 0, 1) : km;
    lacking -= own;
  });
  const kernel = ({ km }) => Math.exp(-((km / Math.max(width, LEAST_WIDTH_KM)) ** 2));
  const edge = xyz.length / 3 > NEIGHBOURS ? kernel(near.at(-1)) : 0;
  return near.map((gauge) => ({ ...gauge, weight: Math.max(kernel(gauge) - edge, 1e-12) }));
}

/** −ln of the chance that a month stays below each of the LEVELS. */
function hazards(seasons, gauges, month) {
  const weights = gauges.map(({ row, weight }) => weight * seasons.years[12 * row + month]);
  const pooled = (values) =>
    sum(gauges.map(({ row }, i) => weights[i] * values[12 * row + month])) / sum(weights);
  const wet = pooled(seasons.wet);
  const average = pooled(seasons.mean) / wet;
  if (!(average > 0)) return LEVELS.map(() => TINY);
  const variance = Math.max(pooled(seasons.square) / wet - average ** 2, (LEAST_CV * average) ** 2);
  return LEVELS.map((level) => {
    const above = wet * gammaAbove(average ** 2 / variance, (level * average) / variance);
    return -Math.log1p(-clip(above, TINY, 1 - 1e-12));
  });
}

function quantiles(hazard) {
  const variates = hazard.map((value) => -Math.log(value));
  return VARIATES.map((wanted) =>
    wanted <= variates[0] ? 0 : interpolate(wanted, variates, LEVELS),
  );
}

/** The twelve factors of a return period, and how far the nearest gauge behind them is. */
export function monthFactors(place, period) {
  const gauges = pool(data.seasons, place.site);
  const months = MONTHS.map((month) => hazards(data.seasons, gauges, month));
  const year = quantiles(LEVELS.map((_, i) => sum(months.map((hazard) => hazard[i]))));
  const [{ cells }] = place.depths([parseDuration(data.seasons.duration)], FACTOR_PERIODS);
  const nodes = (values) => [0, ...values.slice(FACTOR_PERIODS.indexOf(MAPPED_FROM))];
  const annual = nodes(cells.map((cell) => cell.depth));
  const mapped = (depth) => interpolate(depth, nodes(year), annual);
  const factors = months.map((hazard) => {
    const ratios = quantiles(hazard).map((depth, i) =>
      year[i] > 0 ? mapped(depth) / mapped(year[i]) : 0,
    );
    return interpolate(variateOf(period), VARIATES, runningMax(ratios));
  });
  return { factors, km: gauges[0].km };
}
