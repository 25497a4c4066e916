// Everything that has a name. An entry is {kind, name, label, lat, lon}, and a kind is "town",
// "place" (one of the study's own) or "gauge".

import { data } from "../data.js";
import { cartesian, contains, nearest, pointsOf } from "../model/sphere.js";

const SAME_DEGREES = 1e-7;

function townAt(name, row) {
  const { lat, lon, state, country } = data.towns;
  const parts = [name, state[row], country[row] === "BR" ? "" : country[row]];
  const label = parts.filter(Boolean).join(", ");
  return { kind: "town", row, name, label, lat: lat[row], lon: lon[row] };
}

function gaugeAt(name, row) {
  const { lat, lon, code } = data.gauges;
  const label = name && name !== code[row] ? `${name} (${code[row]})` : code[row];
  return { kind: "gauge", row, name, code: code[row], label, lat: lat[row], lon: lon[row] };
}

function placeAt(name, row) {
  const { lat, lon, elevation_m: elevation } = data.places;
  return {
    kind: "place",
    name,
    label: name,
    lat: lat[row],
    lon: lon[row],
    elevation: elevation[row],
  };
}

/** Largest first. */
export const towns = data.towns.name.map(townAt);
export const gauges = data.gauges.name.map(gaugeAt);
export const places = data.places.name.map(placeAt);

const townPoints = pointsOf(data.towns);
const gaugePoints = pointsOf(data.gauges);

function nearestOf(entries, points, { lat, lon }, count) {
  return nearest(points, cartesian(lat, lon), count).map(({ row, km }) => [entries[row], km]);
}

/** The nearest town and its distance in km; undefined on a map that has no town. */
export const nearestTown = (position) => nearestOf(towns, townPoints, position, 1)[0];
export const nearestGauges = (position, count) => nearestOf(gauges, gaugePoints, position, count);

export const inStudyArea = (position) => contains(data.map.area, position);

/** The entry that stands exactly at a position, or else the bare position. */
export function entryAt(position) {
  const apart = ({ lat, lon }) => Math.abs(lat - position.lat) + Math.abs(lon - position.lon);
  const here = [...places, ...towns, ...gauges].find((entry) => apart(entry) < SAME_DEGREES);
  return here ?? { kind: "position", ...position };
}
