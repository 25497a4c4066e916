// Small numerical tools.

export const clip = (value, low, high) => Math.min(Math.max(value, low), high);
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const range = (length) => Array.from({ length }, (_, i) => i);
export const smoothStep = (x) => x * x * (3 - 2 * x);

/** The sum of two independent estimates. */
export const plus = (a, b) => ({ mean: a.mean + b.mean, variance: a.variance + b.variance });

/** A function of one value that works out each answer only once. */
export function remembered(work) {
  const known = new Map();
  return (value) => {
    if (!known.has(value)) known.set(value, work(value));
    return known.get(value);
  };
}

export function dot(a, b) {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** The item with the least score; the first of those that tie. */
export function least(items, score) {
  const scores = items.map(score);
  return items[scores.reduce((best, value, i) => (value < scores[best] ? i : best), 0)];
}

export function runningMax(values) {
  let most = -Infinity;
  return values.map((value) => {
    most = Math.max(most, value);
    return most;
  });
}

/** Where x lies among rising knots: the knots on each side, and the share of the way between. */
export function bracket(x, knots) {
  let low = 0;
  let high = knots.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (knots[middle] <= x) low = middle;
    else high = middle;
  }
  const share = high === low ? 0 : clip((x - knots[low]) / (knots[high] - knots[low]), 0, 1);
  return { low, high, share };
}

/** As numpy.interp. */
export function interpolate(x, knots, values) {
  const { low, high, share } = bracket(x, knots);
  return values[low] + share * (values[high] - values[low]);
}

/** The first of the six knots around x, and their weights in the polynomial through them. */
export function polynomialWeights(x, knots) {
  const count = 6;
  const first = clip(bracket(x, knots).low - 2, 0, knots.length - count);
  const weights = range(count).map((i) => {
    let weight = 1;
    for (let j = 0; j < count; j++) {
      if (j !== i) weight *= (x - knots[first + j]) / (knots[first + i] - knots[first + j]);
    }
    return weight;
  });
  return { first, weights };
}

/** Solves systems of a positive definite matrix, given its `entry(i, j)` for j ≤ i. */
export class Cholesky {
  constructor(size, entry) {
    const lower = new Float64Array((size * (size + 1)) / 2);
    for (let i = 0, row = 0; i < size; row += ++i) {
      for (let j = 0, other = 0; j <= i; other += ++j) {
        let rest = entry(i, j);
        for (let k = 0; k < j; k++) rest -= lower[row + k] * lower[other + k];
        lower[row + j] = i === j ? Math.sqrt(rest) : rest / lower[other + j];
      }
    }
    this.lower = lower;
  }

  solve(values) {
    const { lower } = this;
    const x = Float64Array.from(values);
    for (let i = 0, row = 0; i < x.length; row += ++i) {
      for (let k = 0; k < i; k++) x[i] -= lower[row + k] * x[k];
      x[i] /= lower[row + i];
    }
    for (let i = x.length - 1; i >= 0; i--) {
      const row = (i * (i + 1)) / 2;
      x[i] /= lower[row + i];
      for (let k = 0; k < i; k++) x[k] -= lower[row + k] * x[i];
    }
    return x;
  }
}
