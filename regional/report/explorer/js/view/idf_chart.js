// Intensity against duration, with a curve for each return period.

import { durationText, say } from "../words.js";
import { Chart, logAxis } from "./chart.js";

// Viridis, from light to dark. Each curve is also named at its end, so no hue must be told apart.
const COLOURS = ["#9bd93c", "#4ac16d", "#1fa187", "#277f8e", "#365c8d", "#46327e", "#440154"];
const NAME_HEIGHT = 12;
const NAME_WIDTH = 56;

/** The chart of some rows of depths; null if they have too few sliding durations. */
export function idfChart(allRows) {
  const rows = allRows.filter(({ duration }) => !duration.fixed);
  if (rows.length < 2) return null;
  const curves = rows[0].cells.map(({ period }, p) => ({
    period,
    points: rows.map(({ duration: { minutes }, cells }) => [
      minutes,
      (cells[p].depth * 60) / minutes,
    ]),
  }));
  const durations = {
    title: say("duration"),
    low: rows[0].duration.minutes,
    high: rows.at(-1).duration.minutes,
    scale: Math.log,
    ticks: rows.map(({ duration }) => [duration.minutes, durationText(duration)]),
  };
  const values = curves.flatMap(({ points }) => points.map(([, intensity]) => intensity));
  const chart = new Chart(say("curves"), durations, logAxis(say("intensity"), values), NAME_WIDTH);
  let y = Infinity;
  curves.forEach(({ period, points }, p) => {
    const colour = COLOURS[Math.round((p * (COLOURS.length - 1)) / Math.max(curves.length - 1, 1))];
    const [minutes, intensity] = points.at(-1);
    const x = chart.x(minutes);
    y = Math.min(chart.y(intensity), y - NAME_HEIGHT);
    chart.line(points, colour);
    chart.add("path", { d: `M${x} ${chart.y(intensity)}L${x + 8} ${y}`, stroke: colour });
    chart.add("text", { x: x + 10, y: y + 4 }, say("years", { years: period }));
  });
  return chart.element;
}
