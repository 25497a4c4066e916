// The chance that a gamma variable exceeds a value, as scipy.special.gammaincc.

const TERMS = 200; // of the series or the continued fraction; both settle long before

/** ln Γ(a), by Stirling's series once the argument is large enough. */
function logGamma(a) {
  if (a < 15) return logGamma(a + 1) - Math.log(a);
  const series = 1 / (12 * a) - 1 / (360 * a ** 3) + 1 / (1260 * a ** 5);
  return (a - 0.5) * Math.log(a) - a + Math.log(2 * Math.PI) / 2 + series;
}

export function gammaAbove(shape, x) {
  if (x <= 0) return 1;
  const front = Math.exp(shape * Math.log(x) - x - logGamma(shape));
  let rest = 0;
  if (x < shape + 1) {
    for (let n = TERMS; n > 0; n--) rest = ((1 + rest) * x) / (shape + n);
    return 1 - (front * (1 + rest)) / shape;
  }
  for (let n = TERMS; n > 0; n--) rest = (n * (shape - n)) / (x + 2 * n + 1 - shape + rest);
  return front / (x + 1 - shape + rest);
}
