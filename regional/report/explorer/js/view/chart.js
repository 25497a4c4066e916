// Small charts in SVG, which stay sharp on paper.

import { range } from "../model/numbers.js";
import { number } from "../words.js";
import { svg } from "./dom.js";

const HEIGHT = 270;
const WIDEST = 560;
const MARGIN = { left: 50, right: 14, top: 10, bottom: 40 };
const TICK_GAP = 42; // pixels that a label along the bottom needs

export const BLUE = "#0072b2";

/** The least of 1, 2 and 5 times a power of ten that is as large as a value. */
export function roundStep(value) {
  const unit = 10 ** Math.floor(Math.log10(value));
  return unit * [1, 2, 5, 10].find((times) => times * unit >= value);
}

// An axis is {title, low, high, ticks}, with each tick as [value, text], and perhaps a `scale`.

export function axisFromZero(title, most) {
  const step = roundStep((most || 1) / 6);
  const ticks = range(Math.floor(most / step) + 2).map((i) => [i * step, number(i * step)]);
  return { title, low: 0, high: ticks.at(-1)[0], ticks };
}

export function logAxis(title, values) {
  const low = Math.min(...values) / 1.1;
  const high = Math.max(...values) * 1.1;
  const round = range(8).flatMap((power) => [1, 2, 5].map((times) => times * 10 ** (power - 3)));
  return { title, low, high, scale: Math.log, ticks: round.map((value) => [value, number(value)]) };
}

function toPixels({ low, high, scale = (value) => value }, from, to) {
  return (value) => from + ((to - from) * (scale(value) - scale(low))) / (scale(high) - scale(low));
}

const ticksWithin = ({ ticks, low, high }) => ticks.filter(([at]) => low <= at && at <= high);

export class Chart {
  constructor(title, xAxis, yAxis, roomOnRight = 0) {
    // A phone gets a narrower drawing, so that its letters keep their size.
    const width = Math.min(WIDEST, document.documentElement.clientWidth - 32);
    const { left, top } = MARGIN;
    const right = width - MARGIN.right - roomOnRight;
    const bottom = HEIGHT - MARGIN.bottom;
    this.x = toPixels(xAxis, left, right);
    this.y = toPixels(yAxis, bottom, top);
    const viewBox = `0 0 ${width} ${HEIGHT}`;
    this.element = svg("svg", { viewBox, class: "chart", role: "img", "aria-label": title });

    let last = -Infinity;
    for (const [value, text] of ticksWithin(xAxis)) {
      const x = this.x(value);
      if (x - last < TICK_GAP) continue;
      last = x;
      this.add("path", { d: `M${x} ${top}V${bottom}`, class: "grid" });
      this.add("text", { x, y: bottom + 15, "text-anchor": "middle" }, text);
    }
    for (const [value, text] of ticksWithin(yAxis)) {
      const y = this.y(value);
      this.add("path", { d: `M${left} ${y}H${right}`, class: "grid" });
      this.add("text", { x: left - 5, y: y + 4, "text-anchor": "end" }, text);
    }
    this.add(
      "text",
      { x: (left + right) / 2, y: HEIGHT - 6, "text-anchor": "middle" },
      xAxis.title,
    );
    const transform = `translate(12 ${(top + bottom) / 2}) rotate(-90)`;
    this.add("text", { transform, "text-anchor": "middle" }, yAxis.title);
  }

  add(tag, attributes, ...children) {
    this.element.append(svg(tag, attributes, ...children));
  }

  pixels(points) {
    return points.map(([x, y]) => `${this.x(x).toFixed(1)},${this.y(y).toFixed(1)}`).join(" ");
  }

  line(points, stroke) {
    this.add("polyline", { points: this.pixels(points), stroke, class: "line" });
  }

  band(lower, upper, fill) {
    const points = this.pixels([...lower, ...[...upper].reverse()]);
    this.add("polygon", { points, fill, opacity: 0.18 });
  }

  dot([x, y], tip) {
    this.add("circle", { cx: this.x(x), cy: this.y(y), r: 3, class: "dot" }, svg("title", {}, tip));
  }

  bar(from, to, value, tip) {
    const x = this.x(from);
    const y = this.y(value);
    const size = { width: 0.94 * (this.x(to) - x), height: this.y(0) - y };
    this.add("rect", { x, y, ...size, fill: BLUE }, svg("title", {}, tip));
  }
}
