// The map that pans and zooms.

import { data } from "../data.js";
import { unwrap } from "../model/sphere.js";
import { ColourLayer } from "./colours.js";
import { Marks } from "./marks.js";
import { LINE_STYLES, linesOf, shownLon } from "./shapes.js";

const { box, bounds, geography, colours, regions, tiles } = data.map;
const PANES = ["land", "streets", "colours", "lines", "marks"]; // from the bottom up
const CLOSEST_ZOOM = tiles ? 17 : 12;
const PLACE_ZOOM_IN = 2; // levels beyond the whole area, at which a found place is shown
const OVER_STREETS = 0.55; // the colours' opacity
const REACH_PIXELS = matchMedia("(pointer: coarse)").matches ? 11 : 6;
const CLICK_DECIMALS = 4;

const boundsOf = ({ west, south, east, north }) => L.latLngBounds([south, west], [north, east]);

export class AtlasMap {
  /** `onPick` gets the gauge, the town or the position that was clicked. */
  constructor(element, onPick) {
    this.map = L.map(element, {
      attributionControl: false,
      maxBounds: boundsOf(box),
      maxBoundsViscosity: 1,
      maxZoom: CLOSEST_ZOOM,
      zoomSnap: 0.25,
      fadeAnimation: false,
    });
    const { map } = this;
    PANES.forEach((name, level) => {
      Object.assign(map.createPane(name).style, { zIndex: 200 + level, pointerEvents: "none" });
    });
    element.style.background = colours.sea;
    map.fitBounds(boundsOf(bounds), { padding: [6, 6] });
    this.wholeZoom = map.getZoom();
    map.setMinZoom(this.wholeZoom - 0.5);
    L.control.scale({ imperial: false }).addTo(map);
    this.drawGeography();
    this.colourLayer = new ColourLayer({ pane: "colours" });
    this.regionLayer = this.regionShapes();
    if (tiles) {
      L.tileLayer(tiles, { pane: "streets", maxZoom: CLOSEST_ZOOM }).addTo(map);
      map.getPane("colours").style.opacity = OVER_STREETS;
    }
    this.marks = new Marks(map);
    const icon = L.divIcon({ className: "marker", iconSize: 18 });
    this.marker = L.marker([0, 0], { icon, interactive: false, keyboard: false });
    this.listen(element, onPick);
  }

  drawGeography() {
    const fill = (name, fillColor, renderer) => {
      const style = { renderer, fillColor, fillOpacity: 1, stroke: false, interactive: false };
      if (geography[name].ends.length) L.polygon(linesOf(geography[name]), style).addTo(this.map);
    };
    const below = L.canvas({ pane: "land", padding: 0.5 });
    const renderer = L.canvas({ pane: "lines", padding: 0.5 });
    fill("land", colours.land, below);
    fill("lakes", colours.sea, tiles ? below : renderer);
    for (const [name, style] of Object.entries(LINE_STYLES)) {
      L.polyline(linesOf(geography[name]), { ...style, renderer, interactive: false }).addTo(
        this.map,
      );
    }
  }

  regionShapes() {
    const renderer = L.canvas({ pane: "colours", padding: 0.5 });
    const style = { renderer, color: "white", weight: 1.5, fillOpacity: 1, interactive: false };
    return L.layerGroup(
      regions.map(({ outline, colour }) =>
        L.polygon(linesOf(outline), { ...style, fillColor: colour }),
      ),
    );
  }

  listen(element, onPick) {
    const { map, marks } = this;
    const pick = (point) => {
      const { lat, lng } = map.containerPointToLatLng(point);
      const [y, x] = [lat, unwrap(lng, 0)].map((degrees) => +degrees.toFixed(CLICK_DECIMALS));
      onPick(marks.entryNear(point, REACH_PIXELS) ?? { kind: "position", lat: y, lon: x });
    };
    map.on("click", ({ containerPoint }) => pick(containerPoint));
    map.on("mousemove", ({ containerPoint }) => {
      const entry = marks.entryNear(containerPoint, REACH_PIXELS);
      element.title = entry?.label ?? "";
      element.style.cursor = entry ? "pointer" : "crosshair";
    });
    // The cross at the centre is only for those who steer by keyboard.
    element.addEventListener("keyup", () => element.classList.add("by-keyboard"));
    element.addEventListener("pointerdown", () => element.classList.remove("by-keyboard"));
    element.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && event.target === element) {
        event.preventDefault();
        pick(map.getSize().divideBy(2));
      }
    });
  }

  /** Colour the map by one of the layers of map_data.py; or without one, by region. */
  showLayer(layer, withGauges) {
    (layer ? this.regionLayer : this.colourLayer).remove();
    (layer ? this.colourLayer.show(layer) : this.regionLayer).addTo(this.map);
    Object.assign(this.marks, { showRegions: !layer, showGauges: withGauges }).draw();
  }

  mark({ lat, lon }) {
    this.marker.setLatLng([lat, shownLon(lon)]).addTo(this.map);
  }

  unmark() {
    this.marker.remove();
  }

  goTo({ lat, lon }) {
    const zoom = Math.max(this.map.getZoom(), this.wholeZoom + PLACE_ZOOM_IN);
    this.map.setView([lat, shownLon(lon)], zoom, { animate: false });
  }
}
