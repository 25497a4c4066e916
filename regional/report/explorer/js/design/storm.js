// Design storms, as in idf/storms.py and Curves.storm.

import { data } from "../data.js";
import { DAY, sliding } from "../model/durations.js";
import { range } from "../model/numbers.js";
import { phrase, Refusal } from "../words.js";
import { notesOf } from "./curves.js";
import { hasOwnPeak, PATTERNS, patternFor } from "./patterns.js";

const { USUAL_STEPS, USUAL_BLOCKS } = data.constants["idf.curves"];
const { MOST_BLOCKS } = data.constants["idf.storms"];
const ROUNDING_MINUTES = 1e-6;

const rounded = (value, decimals = 3) => +value.toFixed(decimals);

function usualStep(curves, minutes) {
  const shortest = Math.min(...curves.inReach().map((duration) => duration.minutes));
  const least = Math.max(shortest, minutes / USUAL_BLOCKS);
  return USUAL_STEPS.find((step) => step >= least && minutes % step === 0) ?? minutes;
}

function blockEnds(minutes, step) {
  const count = Math.round(minutes / step);
  if (Math.abs(count * step - minutes) > ROUNDING_MINUTES || count < 1 || count > MOST_BLOCKS) {
    throw new Refusal("notWholeSteps", { minutes, most: MOST_BLOCKS, step });
  }
  return range(count).map((i) => (i + 1) * step);
}

function patternNotes(pattern, duration) {
  const notes = hasOwnPeak(pattern) ? [phrase("fixed_pattern")] : [];
  if (pattern === "nrcs-ii" && duration.minutes < DAY) {
    notes.push(phrase("part_of_pattern", { duration }));
  }
  return notes;
}

/** The blocks of a storm, and the notes on them. Without a `step`, a round one is chosen. */
export function stormOf(curves, { duration, period, step, pattern, peak }) {
  if (duration.fixed || step?.fixed) throw new Refusal("stormSlides");
  const size = step?.minutes ?? usualStep(curves, duration.minutes);
  const ends = blockEnds(duration.minutes, size);
  let cells = [];
  function depth(minutes) {
    const durations = minutes.map((t) => sliding(rounded(t, 4)));
    cells = curves.depths(durations, [period]).map((row) => row.cells[0]);
    return cells.map((cell) => cell.depth);
  }
  const shape = patternFor(pattern, duration.minutes);
  // Rounding the running total keeps the printed blocks' sum exact.
  let running = 0;
  const blocks = PATTERNS[shape](depth, ends, peak).map((mm, i) => {
    const before = rounded(running);
    running += mm;
    const own = rounded(rounded(running) - before);
    return {
      start: ends[i] - size,
      end: ends[i],
      depth: own,
      intensity: rounded((own * 60) / size),
      cumulative: rounded(running),
    };
  });
  const notes = [...notesOf(cells), ...patternNotes(shape, duration)];
  return { blocks, step: size, pattern: shape, notes };
}

/** A time as H:MM, or as H:MM:SS if it has seconds. */
function clock(minutes) {
  const seconds = Math.round(minutes * 60);
  const twoDigits = (value) => String(Math.floor(value)).padStart(2, "0");
  const time = `${Math.floor(seconds / 3600)}:${twoDigits((seconds % 3600) / 60)}`;
  return seconds % 60 ? `${time}:${twoDigits(seconds % 60)}` : time;
}

/** The storm as an EPA SWMM time series in mm, for a rain gage of format VOLUME. */
export function swmmSeries({ blocks, step }, comment) {
  // SWMM reads lines of up to 1,024 bytes, and a letter takes up to three.
  const about = comment.replace(/\s+/g, " ").slice(0, 300);
  const heading = `;Rain format VOLUME, interval ${clock(step)}, units mm. ${about}`;
  const lines = blocks.map(({ start, depth }) => `${clock(start)} ${depth.toFixed(3)}`);
  return [heading, ...lines, `${clock(blocks.at(-1).end)} 0.000`, ""].join("\n");
}
