// The coloured layer: the grid's values, interpolated at each pixel and put into classes.

import { data } from "../data.js";
import { linesOf } from "./shapes.js";

const TILE = 256;
const { grid, area } = data.map;

/** A layer's value at every cell of the grid; NaN where it has none. */
function cellValues({ low, step, changes }) {
  const values = new Float32Array(grid.rows * grid.columns).fill(NaN);
  let level = 0;
  for (let i = 0; i < changes.length; i++) {
    level = (level + changes[i]) & 255;
    if (level) values[grid.cells[i]] = low + (level - 1) * step;
  }
  return values;
}

/** Bilinear among the cells that have a value, at a row and column that need not be whole. */
function valueAt(values, y, x) {
  const top = Math.floor(y);
  const left = Math.floor(x);
  let total = 0;
  let weight = 0;
  for (let row = Math.max(top, 0); row <= top + 1 && row < grid.rows; row++) {
    for (let column = Math.max(left, 0); column <= left + 1 && column < grid.columns; column++) {
      const value = values[row * grid.columns + column];
      if (Number.isNaN(value)) continue;
      const share = (1 - Math.abs(y - row)) * (1 - Math.abs(x - column));
      total += share * value;
      weight += share;
    }
  }
  return total / weight;
}

/** A colour such as #1b2530, as the four bytes of a pixel. */
function pixelOf(colour) {
  const bytes = [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
  return new Uint32Array(Uint8Array.of(...bytes, 255).buffer)[0];
}

export const ColourLayer = L.GridLayer.extend({
  /** Show one of the layers of map_data.py. */
  show(layer) {
    this.values = cellValues(layer);
    this.breaks = layer.breaks;
    this.pixels = layer.colours.map(pixelOf);
    return this.redraw();
  },

  createTile({ x, y, z }) {
    const canvas = Object.assign(document.createElement("canvas"), { width: TILE, height: TILE });
    const context = canvas.getContext("2d");
    const corner = L.point(x * TILE, y * TILE);
    const image = this.painted(corner, z);
    if (image) {
      context.putImageData(image, 0, 0);
      context.globalCompositeOperation = "destination-in";
      context.translate(-corner.x, -corner.y);
      context.fill(this.outline(z), "evenodd");
    }
    return canvas;
  },

  /** The pixels of the tile with this upper left corner; null if none has a value. */
  painted(corner, zoom) {
    const along = (i) => L.CRS.EPSG3857.pointToLatLng(corner.add([i + 0.5, i + 0.5]), zoom);
    const diagonal = Array.from({ length: TILE }, (_, i) => along(i));
    const columns = diagonal.map(({ lng }) => (lng - grid.west) / grid.step - 0.5);
    const image = new ImageData(TILE, TILE);
    const pixels = new Uint32Array(image.data.buffer);
    let painted = false;
    for (let j = 0; j < TILE; j++) {
      const row = (grid.north - diagonal[j].lat) / grid.step - 0.5;
      for (let i = 0; i < TILE; i++) {
        const value = valueAt(this.values, row, columns[i]);
        if (Number.isNaN(value)) continue;
        let kind = 0;
        while (kind < this.breaks.length && value >= this.breaks[kind]) kind++;
        pixels[j * TILE + i] = this.pixels[kind];
        painted = true;
      }
    }
    return painted ? image : null;
  },

  /** The study area in the pixels of a zoom level. */
  outline(zoom) {
    if (this.outlineZoom !== zoom) {
      this.outlineZoom = zoom;
      this.path = new Path2D();
      for (const ring of linesOf(area)) {
        ring.forEach((point, i) => {
          const { x, y } = L.CRS.EPSG3857.latLngToPoint(L.latLng(point), zoom);
          if (i) this.path.lineTo(x, y);
          else this.path.moveTo(x, y);
        });
      }
    }
    return this.path;
  },
});
