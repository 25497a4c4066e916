// A gauge's card: its records, their L-moments, and its maxima against the atlas's curve.

import { data } from "../data.js";
import { durationName, inOrder, parseDuration } from "../model/durations.js";
import { gumbelVariate } from "../model/growth.js";
import { range } from "../model/numbers.js";
import { Place } from "../model/place.js";
import { durationText, number, positionText, Refusal, say } from "../words.js";
import { axisFromZero, BLUE, Chart } from "./chart.js";
import { byId, setOptions, tableParts } from "./dom.js";

const { POSITIONS } = data.constants["frequency.positions"];
const CURVE_PERIODS = [1.01, 1.1, 1.25, 1.5, 2, 3, 5, 10, 25, 50, 100, 250, 500];
const TICK_PERIODS = [1.01, 2, 5, 10, 25, 50, 100, 500];

/** A gauge's records, best observed duration first, each with its row in that duration's table. */
export function recordsOf(gauge) {
  const all = data.records.map((table) => ({ table, row: table.gauge.indexOf(gauge.row) }));
  return all.filter(({ row }) => row >= 0);
}

/** The gauge's maxima, largest first, at Gringorten's return periods. */
function maximaOf(gauge, { maxima }) {
  const rows = range(maxima.gauge.length).filter((row) => maxima.gauge[row] === gauge.row);
  rows.sort((a, b) => maxima.depth[b] - maxima.depth[a]);
  return rows.map((row, rank) => ({
    year: maxima.year[row],
    depth: maxima.depth[row],
    period: (rows.length + 1 - 2 * POSITIONS.gringorten) / (rank + 1 - POSITIONS.gringorten),
  }));
}

function maximaChart(gauge, table) {
  const place = new Place(gauge.lat, gauge.lon, data.gauges.elevation_m[gauge.row]);
  const [{ cells }] = place.depths([parseDuration(table.duration)], CURVE_PERIODS);
  const maxima = maximaOf(gauge, table);
  const periods = {
    title: say("period"),
    low: Math.min(CURVE_PERIODS[0], ...maxima.map(({ period }) => period)),
    high: CURVE_PERIODS.at(-1),
    scale: gumbelVariate,
    ticks: TICK_PERIODS.map((years) => [years, number(years)]),
  };
  const most = Math.max(cells.at(-1).depth * cells.at(-1).spread, maxima[0]?.depth ?? 0);
  const chart = new Chart(say("gaugeCurve"), periods, axisFromZero(say("depth"), most));
  const curve = (power) =>
    cells.map(({ period, depth, spread }) => [period, depth * spread ** power]);
  chart.band(curve(-1), curve(1), BLUE);
  chart.line(curve(0), BLUE);
  for (const { year, depth, period } of maxima) {
    chart.dot([period, depth], `${year}: ${number(depth, 1)} mm`);
  }
  byId("gauge-caption").textContent =
    `${say("gaugeCurve")} ${say(maxima.length ? "gaugeDots" : "noMaxima")}`;
  return chart.element;
}

function showChart(gauge) {
  const table = data.records.find(({ duration }) => duration === byId("gauge-duration").value);
  try {
    byId("gauge-chart").replaceChildren(maximaChart(gauge, table));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    byId("gauge-chart").replaceChildren();
    byId("gauge-caption").textContent = say(error.phrase.id, error.phrase.values);
  }
}

function recordRow({ table, row }) {
  return [
    durationText(parseDuration(table.duration)),
    number(table.n[row]),
    // Years that were only assumed are not shown as if they were known.
    data.climate.yearsKnown ? `${table.first[row]}–${table.last[row]}` : "–",
    number(table.mean[row], 1),
    ...["t", "t3", "t4"].map((ratio) => number(table[ratio][row], 3)),
  ];
}

/** Open the card. `onChoose` is called if the reader asks for the design rainfall there. */
export function openGauge(gauge, onChoose) {
  const records = recordsOf(gauge);
  const durations = inOrder(records.map(({ table }) => parseDuration(table.duration)));
  const recordAt = (duration) =>
    records.find(({ table }) => table.duration === durationName(duration));
  const elevation = data.gauges.elevation_m[gauge.row];
  byId("gauge-name").textContent = say("gaugeNamed", { name: gauge.label });
  byId("gauge-position").textContent =
    positionText(gauge) + (Number.isNaN(elevation) ? "" : ` · ${number(elevation, 0)} m`);
  const heads = ["duration", "recordYears", "recordSpan", "mean", "lcv", "skewness", "kurtosis"];
  const rows = durations.map(recordAt).map(recordRow);
  byId("gauge-records").replaceChildren(
    ...tableParts(
      heads.map((id) => say(id)),
      rows,
    ),
  );

  const select = byId("gauge-duration");
  const options = durations.map((duration) => [durationName(duration), durationText(duration)]);
  select.replaceChildren();
  byId("gauge-plot").hidden = !records.length;
  if (records.length) {
    setOptions(select, options, records[0].table.duration);
    select.onchange = () => showChart(gauge);
    showChart(gauge);
  }
  byId("gauge-choose").onclick = () => {
    byId("gauge").close();
    onChoose(gauge);
  };
  byId("gauge").showModal();
}
