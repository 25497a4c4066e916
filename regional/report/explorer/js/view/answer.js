// Works out the answer to the form at a place, and shows it.

import { data } from "../data.js";
import { Curves, notesOf } from "../design/curves.js";
import { equationOf } from "../design/equation.js";
import { stormOf } from "../design/storm.js";
import { durationName, inOrder } from "../model/durations.js";
import { formulaText, label, number, phrase, Refusal, say, worded } from "../words.js";
import { showDepthTable } from "./depth_table.js";
import { byId, html } from "./dom.js";
import { idfChart } from "./idf_chart.js";
import { noteItems } from "./notes.js";
import { questionAsked, stormAsked } from "./question.js";
import { showSeasons } from "./season_chart.js";
import { showStorm } from "./storm_view.js";

const { SUPPORT_KM } = data.constants["idf.support"];

/** Do some work. If it is refused, say why, and hide the part that would hold stale numbers. */
export function attempt(messageId, partId, work) {
  let result;
  let message = "";
  try {
    result = work();
  } catch (error) {
    byId(partId).hidden = true;
    if (!(error instanceof Refusal)) throw error;
    message = worded(error.phrase);
  }
  byId(messageId).textContent = message;
  byId(partId).hidden = Boolean(message);
  return result;
}

function answerAt(entry, place) {
  const question = questionAsked();
  const curves = new Curves(place, question.climate, question.area);
  const durations = inOrder([...curves.inReach(), question.duration]);
  const periods = [...new Set([...data.design.periods, question.period])].sort((a, b) => a - b);
  const rows = curves.depths(durations, periods);
  const row = rows.find((one) => durationName(one.duration) === durationName(question.duration));
  const cell = row.cells[periods.indexOf(question.period)];
  return { entry, question, curves, rows, asked: { row, cell } };
}

function conditions({ question: { area, climate }, asked: { row, cell } }) {
  const source = area && phrase(`reduction:${area.reduction}`);
  const warming = +row.warming.toFixed(1);
  const factor = +cell.climateFactor.toFixed(2);
  return [
    area ? say("overArea", { km2: area.km2, factor: cell.arealFactor, source }) : say("atPoint"),
    climate
      ? say("inClimate", { climate: climate.title, warming, factor })
      : say("ofRecords", { warming }),
  ];
}

function showHeadline(answer) {
  const { row, cell } = answer.asked;
  const { depth, spread, period } = cell;
  const { duration, support } = row;
  byId("headline").replaceChildren(
    html("span", {}, say("asked", { duration, years: period })),
    html("strong", { id: "design-depth" }, `${number(depth, 1)} mm`),
    html("strong", {}, `${number((depth * 60) / duration.minutes, 1)} mm/h`),
  );
  const sentences = [
    say("interval", { lower: depth / spread, upper: depth * spread }),
    `${say("basis")}: ${label(row.basis)}.`,
    say("support", { ...support, radius: SUPPORT_KM }),
  ];
  byId("headline-about").textContent = sentences.join(" ");
  byId("conditions").textContent = conditions(answer).join(" ");
  byId("notes").replaceChildren(...noteItems(cell.notes));
}

function showEquation(curves) {
  const equation = equationOf(curves);
  byId("fit").hidden = !equation;
  if (!equation) return;
  const { text, minutes, periods, meanError, worstError } = equation;
  const { limit } = data.design.equation;
  byId("equation").textContent = formulaText(text);
  byId("equation-range").textContent = say("equationRange", {
    shortest: minutes[0],
    longest: minutes.at(-1),
    first: periods[0],
    last: periods.at(-1),
    mean: meanError,
    worst: worstError,
  });
  const notes = meanError > limit ? [phrase("equationMisses", { limit })] : [];
  byId("equation-notes").replaceChildren(...noteItems(notes));
}

/** Show the answer to the form, and give it; undefined if the form is refused. */
export function showAnswer(entry, place) {
  return attempt("refusal", "results", () => {
    const answer = answerAt(entry, place);
    showHeadline(answer);
    showDepthTable(answer);
    showEquation(answer.curves);
    const chart = idfChart(answer.rows);
    byId("curves-part").hidden = !chart;
    byId("curves").replaceChildren(chart ?? "");
    showSeasons(answer);
    answer.storm = attempt("storm-refusal", "storm-part", () => {
      const storm = stormOf(answer.curves, stormAsked(answer.question));
      showStorm(storm, notesOf(answer.rows.flatMap((row) => row.cells)));
      return storm;
    });
    return answer;
  });
}
