// Latitude and longitude as people write them, as in geography/coordinates.py.

import { Refusal } from "../words.js";

// Portuguese has L (leste) for east and O (oeste) for west.
const SIDES = { lat: { n: 1, s: -1 }, lon: { e: 1, l: 1, w: -1, o: -1 } };
const SIDE_WORDS = /(?<![a-z])(north|south|east|west|norte|sul|leste|oeste)(?![a-z])/g;
const NUMBER = String.raw`\d+(?:[.,]\d+)?`;
const SECONDS = String.raw`(?:\s*[':\s]\s*(?<seconds>${NUMBER})\s*"?|\s*')?`;
const ANGLE = new RegExp(
  String.raw`^(?<before>[nsewol])?\s*(?<sign>[+-])?\s*(?<degrees>${NUMBER})` +
    String.raw`(?:\s*[°d:\s]\s*(?<minutes>${NUMBER})${SECONDS}|\s*°)?\s*(?<after>[nsewol])?$`,
);
const CUTS = /\s*[;/]\s*|\s*,\s*|\s+|(?<=[nsewol])(?=\d)/g;

export function tidy(text) {
  return text
    .replace(/[º˚]/g, "°")
    .replace(/[′’‘´`]/g, "'")
    .replace(/[″”“]/g, '"')
    .replace(/[−–]/g, "-")
    .toLowerCase()
    .replace(/\s+/g, " ")
    .trim()
    .replace(SIDE_WORDS, (word) => word[0])
    .replaceAll("''", '"')
    .replace(/^'/, "");
}

/** The degrees that a tidy text gives on an axis; NaN if it gives none. */
function angle(text, axis) {
  const found = ANGLE.exec(text.trim())?.groups;
  if (!found || (found.before && found.after)) return NaN;
  const parts = [found.degrees, found.minutes, found.seconds].filter(Boolean);
  const values = parts.map((part) => Number(part.replace(",", ".")));
  const wholeUntilLast = parts.slice(0, -1).every((part) => /^\d+$/.test(part));
  if (!wholeUntilLast || values.slice(1).some((value) => value >= 60)) return NaN;
  let sign = found.sign === "-" ? -1 : 1;
  const side = found.before ?? found.after;
  if (side) {
    if (!SIDES[axis][side] || (found.sign && sign !== SIDES[axis][side])) return NaN;
    sign = SIDES[axis][side];
  }
  const degrees = values.reduce((total, value, place) => total + value / 60 ** place, 0);
  return +(sign * degrees).toFixed(10);
}

/** The {lat, lon} in a text, or null. The latitude comes first, unless letters say otherwise. */
export function parsePosition(text) {
  const pair = tidy(text).replace(/^[()[\] ]+|[()[\] ]+$/g, "");
  const readings = new Map();
  for (const cut of pair.matchAll(CUTS)) {
    const first = pair.slice(0, cut.index);
    const second = pair.slice(cut.index + cut[0].length);
    let found = { lat: angle(first, "lat"), lon: angle(second, "lon") };
    if (Number.isNaN(found.lat + found.lon)) {
      found = { lat: angle(second, "lat"), lon: angle(first, "lon") };
    }
    if (Math.abs(found.lat) <= 90 && Math.abs(found.lon) <= 360) {
      readings.set(`${found.lat} ${found.lon}`, found);
    }
  }
  if (readings.size > 1) throw new Refusal("twoPositions", { text });
  return [...readings.values()][0] ?? null;
}

/** What a position may have been before a minus sign was lost, or its halves were swapped. */
export function slipsOf({ lat, lon }) {
  const signed = (a, b) => [a, -a].flatMap((y) => [b, -b].map((x) => ({ lat: y, lon: x })));
  return [...signed(lat, lon), ...signed(lon, lat)].filter((one) => Math.abs(one.lat) <= 90);
}
