// The L-moments at a site, at every duration, and the depths they give, as in idf/moments.py.

import { data } from "../data.js";
import { growthFromRatios } from "./growth.js";
import { clip, dot, plus, remembered } from "./numbers.js";
import { limitedSlopes } from "./shape.js";
import { basis, varianceOf } from "./splines.js";

const { ALLOWANCE_PER_VARIANCE, ALLOWANCE_MINUTES } = data.constants["idf.moments"];

export class Moments {
  constructor(model, splines) {
    this.model = model;
    this.reference = model.measured[0].duration.minutes;
    const allowed = splines.map((spline, statistic) => this.withAllowance(spline, statistic));
    const slopes = allowed.map((coefficients) => coefficients.slice(1));
    const coefficients = limitedSlopes(slopes, this.reference).map((own, s) => [
      allowed[s][0],
      ...own,
    ]);
    // The estimates of log index, log L-CV and L-skewness at a duration.
    this.at = remembered((minutes) => {
      const terms = basis(minutes, this.reference);
      return splines.map((spline, statistic) => ({
        mean: dot(coefficients[statistic], terms),
        variance: varianceOf(spline, terms),
      }));
    });
  }

  /** A spline's coefficients, with what is added for the error of their estimate. */
  withAllowance(spline, statistic) {
    const { predictive, toSlopes } = this.model;
    if (!predictive) return spline.mean;
    const allowance = (minutes) =>
      ALLOWANCE_PER_VARIANCE[statistic] *
      varianceOf(spline, basis(clip(minutes, ...predictive), this.reference));
    const level = allowance(this.reference);
    const changes = ALLOWANCE_MINUTES.map((minutes) => allowance(minutes) - level);
    const added = [level, ...toSlopes.map((row) => dot(row, changes))];
    return spline.mean.map((coefficient, k) => coefficient + added[k]);
  }

  /** Their logarithms, for the reference's kind of window. */
  indexAndGrowth(minutes, period) {
    const { families, distribution, statistic } = this.model;
    const [index, lcv, skewness] = this.at(minutes);
    return [index, growthFromRatios(families[distribution], statistic, lcv, skewness, period)];
  }

  logDepth(minutes, period) {
    return plus(...this.indexAndGrowth(minutes, period));
  }
}
