// The table of depths, with numbered warnings under it.

import { data } from "../data.js";
import { notesOf } from "../design/curves.js";
import { durationName } from "../model/durations.js";
import { durationText, label, number, say } from "../words.js";
import { byId, html, tableParts } from "./dom.js";
import { noteText } from "./notes.js";

function valueCell({ depth, spread }, scale, marks) {
  const value = depth * scale;
  const interval = `${number(value / spread, 0)}–${number(value * spread, 0)}`;
  const precise = `${number(value / spread, 1)}–${number(value * spread, 1)}`;
  const mark = marks.length ? [html("sup", {}, marks.join(" "))] : [];
  const figure = html("span", {}, number(value, 1));
  return html("td", {}, ...mark, figure, html("small", {}, value < 10 ? precise : interval));
}

function supportCells({ duration, basis, support }) {
  const nearest = html("td", {}, `${number(support.km, 0)} km`);
  if (durationName(support.duration) !== durationName(duration)) {
    nearest.append(html("small", {}, `(${durationText(support.duration)})`));
  }
  const error = basis === "observed" && data.errors[durationName(duration)];
  const rests = html("td", { class: "words" }, label(basis));
  return [rests, nearest, String(support.years), error ? `${number(error, 0)} %` : "–"];
}

export function showDepthTable({ rows, asked }) {
  const intensities = byId("quantity").value === "intensity";
  const cells = rows.flatMap((row) => row.cells);
  const texts = notesOf(cells).map(noteText);
  const holding = (text) => cells.filter((cell) => cell.texts.includes(text)).length;
  for (const cell of cells) cell.texts = cell.notes.map(noteText);
  // A warning about every depth needs no mark on each.
  const general = texts.filter((text) => holding(text) === cells.length);
  const marked = texts.filter((text) => !general.includes(text));
  const markOf = (text) => String.fromCharCode("a".charCodeAt(0) + marked.indexOf(text));

  const periods = rows[0].cells.map(({ period }) => say("years", { years: period }));
  const heads = [
    say("duration"),
    ...periods,
    ...["basis", "nearest", "stationYears", "error"].map((id) => say(id)),
  ];
  const body = rows.map((row) => {
    const scale = intensities ? 60 / row.duration.minutes : 1;
    const values = row.cells.map((cell) => {
      const marks = marked.filter((text) => cell.texts.includes(text)).map(markOf);
      const element = valueCell(cell, scale, marks);
      element.title = cell.texts.join(" ");
      element.classList.toggle("asked", cell === asked.cell);
      return element;
    });
    return [durationText(row.duration), ...values, ...supportCells(row)];
  });
  byId("table").replaceChildren(...tableParts(heads, body));
  byId("table-title").textContent = `${say(byId("quantity").value)}, ${say("withInterval")}`;
  byId("table-notes").replaceChildren(
    ...marked.map((text) => html("li", {}, html("sup", {}, markOf(text)), " ", text)),
    ...general.map((text) => html("li", {}, `${say("everyDepth")} ${text}`)),
  );
}
