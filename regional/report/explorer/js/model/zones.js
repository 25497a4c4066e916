// Named parts of the map, as in spatial/zones.py.

import { least, range } from "./numbers.js";
import { contains, nearest, pointsOf } from "./sphere.js";

/** The first zone whose shape holds the site; −1 for none. */
export const containing = (zones, site) => zones.shapes.findIndex((shape) => contains(shape, site));

/** The number of the site's zone. A site outside every shape goes to the nearest. */
export function zoneOf(zones, site) {
  if (zones.names.length === 1) return 0;
  if (!zones.shapes.length) return zones.labels[nearest(zones.xyz, site.xyz)[0].row];
  const found = containing(zones, site);
  if (found >= 0) return found;
  const kmTo = (zone) => nearest(pointsOf(zones.shapes[zone]), site.xyz)[0].km;
  return least(range(zones.shapes.length), kmTo);
}
