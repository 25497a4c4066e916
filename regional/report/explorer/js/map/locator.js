// The printed sheet's map: the place among towns, with the whole study area in a corner.

import { data } from "../data.js";
import { clip } from "../model/numbers.js";
import { RADIANS, RADIUS_KM, unwrap } from "../model/sphere.js";
import { nearestGauges, towns } from "../search/gazetteer.js";
import { roundStep } from "../view/chart.js";
import { svg } from "../view/dom.js";
import { number, say } from "../words.js";
import { boxAround, Room } from "./labels.js";
import { LINE_STYLES, linesOf, shownLon } from "./shapes.js";

const WIDTH = 420;
const HEIGHT = 270;
const INSET = 80;
const KM_PER_DEGREE = RADIUS_KM * RADIANS;
const HALF_HEIGHT_KM = [50, 500];
const GAUGES_IN_FRAME = 12;
const MOST_GAUGES = 300;
const MOST_TOWNS = 60;
const LETTER_WIDTH = 5.6; // on average, since the text cannot be measured before it is shown
const { geography, colours, area, bounds } = data.map;

/** From [lat, lon] to pixels, for a frame with this centre and so many pixels to a degree. */
function projection({ lat, lon }, scale, width, height) {
  const across = scale * Math.cos(lat * RADIANS);
  return ([y, x]) => ({ x: width / 2 + (x - lon) * across, y: height / 2 - (y - lat) * scale });
}

function pathOf(shape, project) {
  const pixel = (point) => {
    const { x, y } = project(point);
    return `${x.toFixed(1)} ${y.toFixed(1)}`;
  };
  return linesOf(shape)
    .map((line) => `M${line.map(pixel).join("L")}`)
    .join("");
}

function background(project) {
  const filled = (shape, fill) =>
    svg("path", { d: pathOf(shape, project), fill, "fill-rule": "evenodd" });
  const lines = Object.entries(LINE_STYLES).map(([name, { color, weight }]) => {
    const d = pathOf(geography[name], project);
    return svg("path", { d, fill: "none", stroke: color, "stroke-width": weight });
  });
  return [
    svg("rect", { width: WIDTH, height: HEIGHT, fill: colours.sea }),
    filled(geography.land, colours.land),
    filled(geography.lakes, colours.sea),
    ...lines,
  ];
}

function townNames(pixelOf) {
  const room = new Room(WIDTH, HEIGHT, 3);
  room.taken.push(
    boxAround(WIDTH / 2, HEIGHT / 2, 12, 12),
    boxAround(WIDTH - INSET / 2, INSET / 2, INSET, INSET),
    boxAround(60, HEIGHT - 15, 120, 30),
  );
  const seen = towns.filter((town) => room.holds(pixelOf(town))).slice(0, MOST_TOWNS);
  return seen.flatMap((town) => {
    const { x, y } = pixelOf(town);
    const left = room.claimBeside({ x, y }, LETTER_WIDTH * town.name.length);
    if (left === null) return [];
    const beside = left > x ? { x: x + 5 } : { x: x - 5, "text-anchor": "end" };
    const dot = { x: x - 2, y: y - 2, width: 4, height: 4, fill: "white", stroke: "black" };
    return [svg("rect", dot), svg("text", { ...beside, y: y + 3.5, class: "halo" }, town.name)];
  });
}

function scaleBar(pixelsPerKm) {
  const km = roundStep(50 / pixelsPerKm);
  return [
    svg("rect", { x: 10, y: HEIGHT - 12, width: km * pixelsPerKm, height: 3 }),
    svg("text", { x: 10, y: HEIGHT - 16, class: "halo" }, `${number(km)} km`),
  ];
}

function inset(centre) {
  const middle = { lat: (bounds.south + bounds.north) / 2, lon: (bounds.west + bounds.east) / 2 };
  const wide = (bounds.east - bounds.west) * Math.cos(middle.lat * RADIANS);
  const scale = (0.9 * INSET) / Math.max(wide, bounds.north - bounds.south);
  const project = projection(middle, scale, INSET, INSET);
  const { x, y } = project([centre.lat, centre.lon]);
  return svg(
    "svg",
    { x: WIDTH - INSET, width: INSET, height: INSET },
    svg("rect", { width: INSET, height: INSET, fill: "white", stroke: "#555" }),
    svg("path", { d: pathOf(area, project), fill: "#ccd5dd", "fill-rule": "evenodd" }),
    svg("circle", { cx: x, cy: y, r: 3, fill: "#d55e00" }),
  );
}

export function locatorMap(position) {
  const centre = { lat: position.lat, lon: shownLon(position.lon) };
  const near = nearestGauges(position, MOST_GAUGES);
  const halfKm = clip(near.slice(0, GAUGES_IN_FRAME).at(-1)[1], ...HALF_HEIGHT_KM);
  const pixelsPerKm = HEIGHT / 2 / halfKm;
  const project = projection(centre, pixelsPerKm * KM_PER_DEGREE, WIDTH, HEIGHT);
  const pixelOf = ({ lat, lon }) => project([lat, unwrap(lon, centre.lon)]);
  const dots = near.map(([gauge]) => {
    const { x, y } = pixelOf(gauge);
    return svg("circle", { cx: x, cy: y, r: 2, fill: "#0072b2" });
  });
  const ring = { fill: "none", stroke: "#d55e00", "stroke-width": 3 };
  return svg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": say("locator") },
    ...background(project),
    ...dots,
    svg("circle", { cx: WIDTH / 2, cy: HEIGHT / 2, r: 5, ...ring }),
    ...townNames(pixelOf),
    ...scaleBar(pixelsPerKm),
    inset(centre),
  );
}
