// A field's estimate at a site, whichever of the interpolators in spatial/ it is.

import { krige } from "./kriging.js";
import { plus } from "./numbers.js";
import { krigeOrdinary } from "./ordinary.js";
import { weightedMean } from "./weighting.js";

const METHODS = {
  PatchKriging: krige,
  Ordinary: krigeOrdinary,
  Weighted: weightedMean,
  ScaledDrift: ({ gap, variance }, site) => plus(site.drifts.at(-1), { mean: gap, variance }),
};

export const predict = (field, site) => METHODS[field.kind](field, site);
