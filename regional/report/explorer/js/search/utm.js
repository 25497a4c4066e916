// UTM coordinates with their zone or EPSG code, as in "692015 7020997 22S".

import { data } from "../data.js";
import { RADIANS } from "../model/sphere.js";
import { Refusal } from "../words.js";
import { tidy } from "./coordinates.js";

const SYSTEM = /epsg\s*:?\s*(?<code>\d+)|(?:utm\s*)?(?<![\d.,])(?<zone>\d{1,2} ?[ns])\b/;
const EASTINGS = [10_000, 1_500_000]; // a state may keep to one zone well beyond its edge
const NORTHINGS = [-1_000_000, 11_000_000];

// WGS 84's third flattening, and Krüger's series for the inverse projection.
const N = 1 / (2 * 298.257223563 - 1);
const RADIUS_M = (0.9996 * 6378137 * (1 + N ** 2 / 4)) / (1 + N);
const TO_SPHERE = [
  N / 2 - (2 * N ** 2) / 3 + (37 * N ** 3) / 96,
  N ** 2 / 48 + N ** 3 / 15,
  (17 * N ** 3) / 480,
];
const TO_LATITUDE = [
  2 * N - (2 * N ** 2) / 3 - 2 * N ** 3,
  (7 * N ** 2) / 3 - (8 * N ** 3) / 5,
  (56 * N ** 3) / 15,
];

function unprojected(easting, northing, zone) {
  const series = (terms, wave) => terms.reduce((total, k, j) => total + k * wave(2 * j + 2), 0);
  const y = (northing - (/s$/i.test(zone) ? 1e7 : 0)) / RADIUS_M;
  const x = (easting - 500_000) / RADIUS_M;
  const north = y - series(TO_SPHERE, (m) => Math.sin(m * y) * Math.cosh(m * x));
  const east = x - series(TO_SPHERE, (m) => Math.cos(m * y) * Math.sinh(m * x));
  const conformal = Math.asin(Math.sin(north) / Math.cosh(east));
  const lat = (conformal + series(TO_LATITUDE, (m) => Math.sin(m * conformal))) / RADIANS;
  const meridian = 6 * Number.parseInt(zone, 10) - 183;
  const lon = meridian + Math.atan2(Math.sinh(east), Math.cos(north)) / RADIANS;
  return { lat: +lat.toFixed(7), lon: +lon.toFixed(7) };
}

/** What a text may mean within a range. The mark in 692.123 is for decimals or thousands. */
function lengths(text, [least, most]) {
  const digits = text.replace(/\s|m?[ens]$|m$/g, "");
  const found = [];
  for (const [thousands, decimal] of [",.", ".,"]) {
    const form = `^[+-]?(\\d+|[1-9]\\d{0,2}([${thousands}]\\d{3})+)([${decimal}]\\d+)?$`;
    if (new RegExp(form).test(digits)) {
      found.push(Number(digits.replaceAll(thousands, "").replace(decimal, ".")));
    }
  }
  return [...new Set(found)].filter((metres) => least <= metres && metres <= most);
}

/** Each easting and northing that a text can be cut into. */
function readingsOf(text) {
  const pair = text.replace(/^[\s,;/]+|[\s,;/]+$/g, "");
  return [...pair.matchAll(/\s*[;/,]\s*|\s+/g)].flatMap((cut) => {
    const northings = lengths(pair.slice(cut.index + cut[0].length), NORTHINGS);
    return lengths(pair.slice(0, cut.index), EASTINGS).flatMap((x) => northings.map((y) => [x, y]));
  });
}

function systemOf({ code, zone }) {
  if (code && Object.hasOwn(data.utm, code)) return data.utm[code];
  const number = Number.parseInt(zone, 10);
  if (number >= 1 && number <= 60) return { zone, shift: [0, 0] };
  throw new Refusal("unknownSystem");
}

/** The {lat, lon} of a text of UTM coordinates, or null if it is none. */
export function parseUtm(text) {
  const tidied = tidy(text);
  const system = SYSTEM.exec(tidied);
  const readings = readingsOf(tidied.replace(SYSTEM, ""));
  if (system?.groups.code && !readings.length) throw new Refusal("unknownSystem");
  if (!readings.length) return null;
  if (!system) throw new Refusal("needsZone");
  if (readings.length > 1) throw new Refusal("twoLengths", { text });
  const { zone, shift } = systemOf(system.groups);
  const [[easting, northing]] = readings;
  return unprojected(easting + shift[0], northing + shift[1], zone);
}
