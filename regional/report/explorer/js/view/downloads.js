// The files that the page gives. They have the command line's columns, whatever the language.

import { data } from "../data.js";
import { swmmSeries } from "../design/storm.js";
import { durationName } from "../model/durations.js";
import { worded } from "../words.js";
import { html } from "./dom.js";

const KEEP_MS = 60_000;

function save(name, text, type) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
}

function csvCell(value) {
  if (typeof value === "number") return String(value).replace(".", data.brazilianCsv ? "," : ".");
  // A spreadsheet would run a text that starts like a formula.
  const text = /^\s*[=+@-]/.test(value) ? `'${value}` : value;
  return `"${text.replaceAll('"', '""')}"`;
}

function saveCsv(name, records) {
  const separator = data.brazilianCsv ? ";" : ",";
  const rows = records.map((record) => Object.values(record).map(csvCell));
  const lines = [Object.keys(records[0]), ...rows].map((row) => `${row.join(separator)}\n`);
  save(name, (data.brazilianCsv ? "\ufeff" : "") + lines.join(""), "text/csv");
}

const rounded = (value, decimals) => +value.toFixed(decimals);

function depthRecord({ entry, curves }, row, cell) {
  const { depth, spread } = cell;
  const { area, climate, place } = curves;
  const record = {
    point: entry.label ?? "1",
    lat: entry.lat,
    lon: entry.lon,
    duration: durationName(row.duration),
    return_period: cell.period,
    depth_mm: rounded(depth, 3),
    lower_mm: rounded(depth / spread, 3),
    upper_mm: rounded(depth * spread, 3),
    intensity_mm_h: rounded((depth * 60) / row.duration.minutes, 3),
    region: place.region,
    basis: row.basis,
    note: cell.notes.map((note) => worded(note, "en")).join(" "),
    nearest_gauge_km: rounded(row.support.km, 1),
    station_years: row.support.years,
    gauge_duration: durationName(row.support.duration),
    climate: climate?.label ?? "records",
    warming_c: rounded(row.warming, 2),
    rate_pct_per_c: rounded(row.rate, 1),
    climate_factor: rounded(cell.climateFactor, 4),
  };
  if (!area) return record;
  const factor = rounded(cell.arealFactor, 4);
  return { ...record, area_km2: area.km2, areal_factor: factor, areal_reduction: area.reduction };
}

export function saveDepths(answer) {
  const { entry, rows } = answer;
  const records = rows.flatMap((row) => row.cells.map((cell) => depthRecord(answer, row, cell)));
  saveCsv(`idf_${entry.lat}_${entry.lon}.csv`, records);
}

/** What a storm is for, in parts that a file's name can hold. */
function stormTerms({ entry, question: { duration, period, area, climate }, storm }) {
  const terms = [entry.lat, entry.lon, durationName(duration), `T${period}`, storm.pattern];
  if (area) terms.push(`${area.km2}km2`, area.reduction);
  return [...terms, ...(climate?.label.split(" ") ?? [])];
}

export function saveStorm(answer) {
  const records = answer.storm.blocks.map((block) => ({
    start_min: block.start,
    end_min: block.end,
    depth_mm: block.depth,
    intensity_mm_h: block.intensity,
    cumulative_mm: block.cumulative,
  }));
  saveCsv(`storm_${stormTerms(answer).join("_")}.csv`, records);
}

export function saveSwmm(answer) {
  const terms = stormTerms(answer);
  save(`storm_${terms.join("_")}.dat`, swmmSeries(answer.storm, terms.join(" ")), "text/plain");
}
