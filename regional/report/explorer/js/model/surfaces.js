// The splines of log index, log L-CV and L-skewness at a site, as in model/surfaces.py.

import { data } from "../data.js";
import { predict } from "./interpolators.js";
import { sum } from "./numbers.js";

const { OTHER_LEVEL } = data.constants["model.surfaces"];

/** Only the index follows the site's own drifts. */
const driftsOf = (site, statistic) => (statistic ? [] : site.drifts);

/** `estimates` are those of the surface's fields, the level first. */
function splineOf({ mean, loadings, unmapped }, estimates) {
  const loaded = (values) => mean.map((_, k) => sum(values.map((one, f) => one * loadings[f][k])));
  const mapped = loaded(estimates.map((estimate) => estimate.mean));
  const errors = estimates.map(({ variance }, f) => ({ loading: loadings[f], variance }));
  // The level's error carries through each field's slope on it.
  errors[0].loading = loaded(estimates.map(({ lastSlope = 0 }, f) => (f ? lastSlope : 1)));
  return { mean: mean.map((one, k) => one + mapped[k]), errors: [...errors, ...unmapped] };
}

export function splinesAt({ surfaces, parts }, site) {
  const at = (field, drifts) => predict(parts[field], { ...site, drifts });
  const levels = surfaces.map(({ fields }, statistic) => at(fields[0], driftsOf(site, statistic)));
  return surfaces.map((surface, statistic) => {
    const exact = (s) => ({ mean: levels[s].mean, variance: 0 });
    const drifts = [...driftsOf(site, statistic), exact(OTHER_LEVEL[statistic]), exact(statistic)];
    const others = surface.fields.slice(1).map((field) => at(field, drifts));
    return splineOf(surface, [levels[statistic], ...others]);
  });
}
