// Gauges, and the names of towns and regions, on one canvas over the map.

import { data } from "../data.js";
import { DAY, parseDuration } from "../model/durations.js";
import { least } from "../model/numbers.js";
import { gauges, inStudyArea, towns } from "../search/gazetteer.js";
import { boxAround, Room } from "./labels.js";
import { shownLon } from "./shapes.js";

const FONT = "12px system-ui, sans-serif";
const INK = "#1b2530";
const NAME_MARGIN = 16;
const MOST_TOWNS_TRIED = 300;
const MOST_TOWNS_OUTSIDE = 40; // beyond the study area, only the largest in view are named
// With more gauges in view they are small dots, and a click is for the place and not the gauge.
const PIXELS_PER_OPENABLE_GAUGE = 1800;

/** The rows of the gauges that have a duration below a day. */
const recording = new Set(
  data.records
    .filter(({ duration }) => parseDuration(duration).minutes < DAY)
    .flatMap(({ gauge }) => [...gauge]),
);

function write(context, text, x, y) {
  context.lineWidth = 3;
  context.strokeStyle = "rgba(255, 255, 255, 0.9)";
  context.fillStyle = INK;
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
}

/** A triangle for a recording gauge, and a disc for a daily one. */
function traceGauge(context, { entry, x, y }, radius) {
  if (recording.has(entry.row)) {
    context.moveTo(x, y - 1.5 * radius);
    context.lineTo(x + 1.3 * radius, y + radius);
    context.lineTo(x - 1.3 * radius, y + radius);
    context.closePath();
  } else {
    context.moveTo(x + radius, y);
    context.arc(x, y, radius, 0, 2 * Math.PI);
  }
}

export class Marks {
  constructor(map) {
    this.map = map;
    this.showGauges = true;
    this.showRegions = false;
    this.openable = [];
    this.named = [];
    this.canvas = L.DomUtil.create("canvas", "leaflet-zoom-hide", map.getPane("marks"));
    map.on("moveend resize", () => this.draw());
  }

  /** The entries in view, each with its pixel. */
  inView(entries, most = Infinity) {
    const bounds = this.map.getBounds();
    const seen = entries.filter(({ lat, lon }) => bounds.contains([lat, shownLon(lon)]));
    return seen.slice(0, most).map((entry) => {
      const { x, y } = this.map.latLngToContainerPoint([entry.lat, shownLon(entry.lon)]);
      return { entry, x, y };
    });
  }

  draw() {
    const { canvas, map } = this;
    const size = map.getSize();
    canvas.width = size.x * devicePixelRatio;
    canvas.height = size.y * devicePixelRatio;
    canvas.style.width = `${size.x}px`;
    L.DomUtil.setPosition(canvas, map.containerPointToLayerPoint([0, 0]));
    const context = canvas.getContext("2d");
    context.scale(devicePixelRatio, devicePixelRatio);
    context.textBaseline = "middle";
    context.lineJoin = "round";

    const room = new Room(size.x, size.y, NAME_MARGIN);
    room.taken.push(...this.controlBoxes());
    this.drawGauges(context, size);
    if (this.showRegions) this.nameRegions(context, room);
    this.nameTowns(context, room);
    map.fire("marksdrawn");
  }

  controlBoxes() {
    const frame = this.map.getContainer().getBoundingClientRect();
    return [...this.map.getContainer().querySelectorAll(".leaflet-control")].map((control) => {
      const { x, y, width, height } = control.getBoundingClientRect();
      return boxAround(x - frame.x + width / 2, y - frame.y + height / 2, width, height);
    });
  }

  drawGauges(context, size) {
    const seen = this.showGauges ? this.inView(gauges) : [];
    const pixelsEach = (size.x * size.y) / seen.length;
    this.crowded = pixelsEach < PIXELS_PER_OPENABLE_GAUGE;
    this.openable = this.crowded ? [] : seen;
    const radius = this.crowded ? Math.max(Math.sqrt(pixelsEach) / 18, 0.6) : 3.5;
    Object.assign(context, { fillStyle: INK, strokeStyle: "white", lineWidth: 2 });
    for (const gauge of seen) {
      context.beginPath();
      traceGauge(context, gauge, radius);
      if (!this.crowded) context.stroke();
      context.fill();
    }
  }

  nameRegions(context, room) {
    context.font = `bold ${FONT}`;
    for (const { name, centre } of data.map.regions) {
      const { x, y } = this.map.latLngToContainerPoint(centre);
      const { width } = context.measureText(name);
      if (room.claim(boxAround(x, y, width, 14), 2)) write(context, name, x - width / 2, y);
    }
  }

  nameTowns(context, room) {
    context.font = FONT;
    const seen = this.inView(towns, MOST_TOWNS_TRIED);
    for (const { entry } of seen) entry.inside ??= inStudyArea(entry);
    const largest = seen.slice(0, MOST_TOWNS_OUTSIDE);
    // The study area's towns go first, and each group is in order of size.
    seen.sort((a, b) => b.entry.inside - a.entry.inside);
    this.named = [];
    for (const town of seen.filter((one) => one.entry.inside || largest.includes(one))) {
      const left = room.claimBeside(town, context.measureText(town.entry.name).width);
      if (left === null) continue;
      write(context, town.entry.name, left, town.y);
      Object.assign(context, { fillStyle: "white", strokeStyle: INK, lineWidth: 1 });
      context.fillRect(town.x - 2.5, town.y - 2.5, 5, 5);
      context.strokeRect(town.x - 2.5, town.y - 2.5, 5, 5);
      this.named.push(town);
    }
  }

  /** The gauge or the named town within some pixels of a point, if any. */
  entryNear({ x, y }, reach) {
    const apart = (mark) => Math.hypot(mark.x - x, mark.y - y);
    const closest = least([...this.named, ...this.openable], apart);
    return closest && apart(closest) <= reach ? closest.entry : undefined;
  }
}
