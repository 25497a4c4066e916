// The warming of a year, and the rate at which depths follow it, as in idf/warming.py and rates.py.

import { data } from "../data.js";
import { phrase, Refusal } from "../words.js";
import { dot, interpolate, sum } from "./numbers.js";
import { distances } from "./sphere.js";

const { ARR_MINUTES, ARR_RATES } = data.constants["idf.rates"];
const { FIRST_YEAR, LAST_YEAR, MIDDLE_SCENARIO } = data.constants["idf.warming"];
const { CELL_KM } = data.constants["idf.trends"];
const { POOLING_KM } = data.constants["model.sensitivity"];
const LOG_MINUTES = ARR_MINUTES.map(Math.log);

export const thisYear = () => Math.min(new Date().getFullYear(), LAST_YEAR);

/** The climate of a year: its warming in °C, the deviation of that, and its names. */
export function climateOf(year, scenario) {
  if (!Number.isInteger(year) || year < FIRST_YEAR || year > LAST_YEAR) {
    throw new Refusal("notYear", { first: FIRST_YEAR, last: LAST_YEAR });
  }
  if (year > thisYear() && !scenario) throw new Refusal("needsScenario", { year });
  const curve = data.climate.scenarios[scenario || MIDDLE_SCENARIO];
  return {
    warming: curve.warming[year - FIRST_YEAR],
    deviation: curve.deviation[year - FIRST_YEAR],
    label: scenario ? `${year} ${scenario}` : String(year),
    title: scenario
      ? phrase("climateOfScenario", { year, scenario: scenario.toUpperCase() })
      : phrase("climateOfYear", { year }),
  };
}

/** How far a duration takes the hourly rate: 1 up to an hour, and 0 from a day on. */
export function hourlyShare(minutes) {
  const rate = interpolate(Math.log(minutes), LOG_MINUTES, ARR_RATES);
  return (rate - ARR_RATES.at(-1)) / (ARR_RATES[0] - ARR_RATES.at(-1));
}

/** A rate and its deviation in % per °C: a smooth mean of the centres around, or else the prior. */
function rateAt({ learned, prior }, site) {
  if (!learned) return { percent: prior[0], deviation: prior[1] };
  const km = distances(learned.xyz, site.xyz);
  const closest = Math.min(...km);
  const weights = km.map((own) => Math.exp((closest ** 2 - own ** 2) / (2 * (CELL_KM / 2) ** 2)));
  const say = Math.exp(-((Math.max(closest - CELL_KM, 0) / POOLING_KM) ** 2) / 2);
  const blend = (values, far) => (say * dot(weights, values)) / sum(weights) + (1 - say) * far;
  return {
    percent: blend(learned.percent, prior[0]),
    deviation: blend(learned.deviation, prior[1]),
  };
}

export class Rates {
  constructor(site) {
    this.daily = rateAt(data.climate.daily, site);
    this.hourly = rateAt(data.climate.hourly, site);
  }

  /** The rate in % per °C; and the rise of log depth for each °C, with its error. */
  at(minutes) {
    const share = hourlyShare(minutes);
    const between = (name) => (1 - share) * this.daily[name] + share * this.hourly[name];
    const percent = between("percent");
    const error = between("deviation") / (100 + percent);
    return { percent, slope: Math.log1p(percent / 100), error };
  }
}
