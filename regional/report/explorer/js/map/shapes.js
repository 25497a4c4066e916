// Shapes from packing.paths, as lists of [lat, lon].

import { data } from "../data.js";
import { unwrap } from "../model/sphere.js";

const { box, colours } = data.map;

/** The longitude at which the map shows a position. Across the date line it passes 180. */
export const shownLon = (lon) => unwrap(lon, (box.west + box.east) / 2);

export function linesOf(shape) {
  shape.lines ??= Array.from(shape.ends, (end, line) => {
    const start = line ? shape.ends[line - 1] : 0;
    return Array.from(shape.lat.subarray(start, end), (lat, i) => [lat, shape.lon[start + i]]);
  });
  return shape.lines;
}

/** The layers that are drawn as lines, from the bottom up. */
export const LINE_STYLES = {
  rivers: { color: colours.water, weight: 1 },
  coast: { color: "#3f6f96", weight: 0.8 },
  state_borders: { color: "#555", weight: 0.8 },
  borders: { color: "#333", weight: 1.4 },
};
