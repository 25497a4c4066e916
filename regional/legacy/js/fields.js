// Log depth at each observed duration, as in legacy/model.py, field.py and surprise.py.

import { data } from "../../report/explorer/js/data.js";
import { growthFromRatios, growthOfRegion } from "../../report/explorer/js/model/growth.js";
import { predict } from "../../report/explorer/js/model/interpolators.js";
import { clip, smoothStep } from "../../report/explorer/js/model/numbers.js";
import { nearest } from "../../report/explorer/js/model/sphere.js";
import { zoneOf } from "../../report/explorer/js/model/zones.js";

const { TRUST_NEIGHBOURS, FADED } = data.constants["legacy.field"];
const { NEIGHBOURS, PRIOR_WEIGHT, MOST_SQUARED_SCORE, EDGE_KM } = data.constants["legacy.surprise"];

/** From 1 near a duration's gauges to 0 at three times their trusted distance. */
function trustIn(field, near, referenceKm) {
  const says = near.slice(0, TRUST_NEIGHBOURS).map(({ row, km }) => {
    const radius = field.trustedKm[row];
    return (FADED * radius - (km - referenceKm)) / ((FADED - 1) * radius);
  });
  return smoothStep(clip(Math.max(...says), 0, 1));
}

/** The factor on the index's variance, where the gauges around differ more than expected. */
function widening({ surprise }, near) {
  if (!surprise) return 1;
  let evidence = PRIOR_WEIGHT;
  let excess = 0;
  for (const { row, km } of near) {
    const weight = 1 - (km / (near.at(-1).km + EDGE_KM)) ** 2;
    const share = surprise.share[row];
    evidence += weight * share ** 2;
    excess += weight * share * (Math.min(surprise.squared_score[row], MOST_SQUARED_SCORE) - 1);
  }
  return Math.max(1 + excess / evidence, 1);
}

/** The model's fields at one site. Each is computed once, however many others lean on it. */
export class Fields {
  constructor(model, site) {
    this.model = model;
    this.site = site;
    this.known = new Map();
    const referenceKm = nearest(model.measured[0].xyz, site.xyz)[0].km;
    this.durations = model.measured.map((field) => {
      const near = nearest(field.xyz, site.xyz, NEIGHBOURS);
      const { mean, variance } = this.estimate(field.index, true);
      const index = { mean, variance: variance * widening(field, near) };
      const nearness = trustIn(field, near, referenceKm);
      return { measured: field, index, gauge: near[0], nearness };
    });
  }

  /** The estimate of the model's part with this number. Only an index follows the drifts. */
  estimate(number, withDrifts = false) {
    if (!this.known.has(number)) this.known.set(number, this.predict(number, withDrifts));
    return this.known.get(number);
  }

  predict(number, withDrifts) {
    const part = this.model.parts[number];
    const site = { ...this.site, drifts: withDrifts ? [...this.site.drifts] : [] };
    if (part.kind !== "Anchored") return predict(part, site);
    if (part.hint !== null) site.drifts.push({ ...this.estimate(part.hint), variance: 0 });
    site.drifts.push(this.estimate(part.base, withDrifts));
    return predict(this.model.parts[part.field], site);
  }

  growth(number, period) {
    const { parts, families } = this.model;
    const part = parts[number];
    if (part.kind === "RegionGrowth") {
      if (!this.known.has(number)) this.known.set(number, zoneOf(part.zones, this.site));
      return growthOfRegion(part, this.known.get(number), period);
    }
    const anchored = part.kind === "AnchoredGrowth";
    const { family, index } = anchored ? parts[part.smooth] : part;
    const ratios = [this.estimate(part.lcv), this.estimate(part.skewness)];
    const growth = growthFromRatios(families[family], index, ...ratios, period);
    if (anchored && part.base !== part.smooth) {
      growth.mean += this.growth(part.base, period).mean - this.growth(part.smooth, period).mean;
    }
    return growth;
  }

  /** Each observed duration, best observed first, with its log depth, variance and trust. */
  observed(period) {
    return this.durations.map(({ measured: field, index, nearness: trust }) => {
      const growth = this.growth(field.growth, period);
      const mean = index.mean + growth.mean;
      return { duration: field.duration, mean, variance: index.variance + growth.variance, trust };
    });
  }
}
