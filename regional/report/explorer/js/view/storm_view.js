// The design storm: its chart, its blocks and its warnings.

import { sliding } from "../model/durations.js";
import { range } from "../model/numbers.js";
import { durationText, number, say } from "../words.js";
import { axisFromZero, Chart } from "./chart.js";
import { byId, tableParts } from "./dom.js";
import { noteItems } from "./notes.js";

const TICK_MINUTES = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, Infinity];
const MOST_TICKS = 8;

function timeAxis(minutes) {
  const step = Math.min(
    TICK_MINUTES.find((one) => minutes / one <= MOST_TICKS),
    minutes,
  );
  const inHours = step >= 60;
  const ticks = range(Math.floor(minutes / step) + 1).map((i) => {
    return [i * step, number((i * step) / (inHours ? 60 : 1))];
  });
  return { title: say("time", { unit: inHours ? "h" : "min" }), low: 0, high: minutes, ticks };
}

function stormChart(blocks) {
  const depths = axisFromZero(say("depth"), Math.max(...blocks.map((block) => block.depth)));
  const chart = new Chart(say("storm"), timeAxis(blocks.at(-1).end), depths);
  for (const { start, end, depth } of blocks) {
    chart.bar(start, end, depth, `${number(start)}–${number(end)} min: ${number(depth, 2)} mm`);
  }
  return chart.element;
}

const kindOf = (note) => note.id ?? note.en;

/** `said` has the warnings that the page already shows. */
export function showStorm({ blocks, step, pattern, notes }, said) {
  byId("storm-summary").textContent = say("stormSummary", {
    total: blocks.at(-1).cumulative,
    step: durationText(sliding(step)),
    pattern: say(`pattern:${pattern}`),
  });
  byId("storm-chart").replaceChildren(stormChart(blocks));
  const unsaid = notes.filter((note) => !said.some((other) => kindOf(other) === kindOf(note)));
  byId("storm-notes").replaceChildren(...noteItems(unsaid));
  const heads = [say("time", { unit: "min" }), say("depth"), say("intensity"), say("cumulative")];
  const rows = blocks.map(({ start, end, depth, intensity, cumulative }) => [
    `${number(start)}–${number(end)}`,
    ...[depth, intensity, cumulative].map((value) => number(value, 2)),
  ]);
  byId("blocks").replaceChildren(...tableParts(heads, rows));
}
