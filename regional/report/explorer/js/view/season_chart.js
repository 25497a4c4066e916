// When the heavy rain comes: the design depth of each month alone.

import { data } from "../data.js";
import { parseDuration } from "../model/durations.js";
import { monthFactors } from "../model/seasons.js";
import { number, say } from "../words.js";
import { axisFromZero, Chart } from "./chart.js";
import { byId } from "./dom.js";

const ORANGE = "#d55e00";

export function showSeasons({ curves, question: { period } }) {
  byId("seasons-part").hidden = !data.seasons;
  if (!data.seasons) return;
  const duration = parseDuration(data.seasons.duration);
  const annual = curves.depths([duration], [period])[0].cells[0].depth;
  const { factors, km } = monthFactors(curves.place, period);
  const names = factors.map((_, month) => say(`month:${month + 1}`));
  const months = { title: "", low: 0, high: names.length, ticks: [] };
  const chart = new Chart(say("seasons"), months, axisFromZero(say("depth"), annual));
  factors.forEach((factor, month) => {
    const depth = annual * factor;
    chart.bar(month, month + 1, depth, `${names[month]}: ${number(depth, 1)} mm`);
    const under = { x: chart.x(month + 0.5), y: chart.y(0) + 15, "text-anchor": "middle" };
    chart.add("text", under, names[month].slice(0, 3));
  });
  chart.line(
    [months.low, months.high].map((x) => [x, annual]),
    ORANGE,
  );
  byId("seasons-chart").replaceChildren(chart.element);
  byId("seasons-about").textContent = say("seasonsAbout", { duration, years: period, annual, km });
}
