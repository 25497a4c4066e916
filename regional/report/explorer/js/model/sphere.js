// Positions on the sphere, as in sphere.py. A list of points is a flat array of x, y and z in km.

export const RADIUS_KM = 6371;
export const RADIANS = Math.PI / 180;

export function cartesian(lat, lon) {
  const across = RADIUS_KM * Math.cos(lat * RADIANS);
  const up = RADIUS_KM * Math.sin(lat * RADIANS);
  return [across * Math.cos(lon * RADIANS), across * Math.sin(lon * RADIANS), up];
}

export function pointsOf({ lat, lon }) {
  const points = new Float64Array(3 * lat.length);
  for (let i = 0; i < lat.length; i++) points.set(cartesian(lat[i], lon[i]), 3 * i);
  return points;
}

/** A longitude within 180° of `centre`. */
export const unwrap = (lon, centre) => lon - 360 * Math.round((lon - centre) / 360);

/** The chord from point i of one list to point j of another. */
export function chord(a, i, b, j) {
  const x = a[3 * i] - b[3 * j];
  const y = a[3 * i + 1] - b[3 * j + 1];
  const z = a[3 * i + 2] - b[3 * j + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

export function distances(points, xyz) {
  const km = new Float64Array(points.length / 3);
  for (let i = 0; i < km.length; i++) km[i] = chord(points, i, xyz, 0);
  return km;
}

/** The `count` nearest points as {row, km}, nearest first. */
export function nearest(points, xyz, count = 1) {
  const found = [];
  let farthest = Infinity;
  for (let row = 0; row < points.length / 3; row++) {
    const km = chord(points, row, xyz, 0);
    if (km >= farthest) continue;
    found.splice(found.findLastIndex((other) => other.km <= km) + 1, 0, { row, km });
    if (found.length > count) found.pop();
    if (found.length === count) farthest = found[count - 1].km;
  }
  return found;
}

/** Whether a position lies within the rings of a shape, as packing.paths gives them. */
export function contains({ lat, lon, ends }, position) {
  if (!ends.length) return false;
  const x = unwrap(position.lon, lon[0]);
  const y = position.lat;
  let inside = false;
  let start = 0;
  for (const end of ends) {
    for (let i = start + 1; i < end; i++) {
      if (lat[i] > y === lat[i - 1] > y) continue;
      const crossing = lon[i] + ((y - lat[i]) / (lat[i - 1] - lat[i])) * (lon[i - 1] - lon[i]);
      if (x < crossing) inside = !inside;
    }
    start = end;
  }
  return inside;
}
