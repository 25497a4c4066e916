// Durations, as in series/durations.py: {minutes, fixed}, where daily readings are fixed.

import { Refusal } from "../words.js";

export const DAY = 1440;

const UNITS = [
  [1, "m min mins minute minutes minuto minutos"],
  [60, "h hr hrs hour hours hora horas"],
  [DAY, "d day days dia dias"],
];

export const sliding = (minutes) => ({ minutes, fixed: false });

export function parseDuration(text) {
  const found = /^(\d+(?:[.,]\d+)?)[\s_-]*([a-z]+)\.?$/.exec(text.trim().toLowerCase());
  const unit = found && UNITS.find(([, words]) => words.split(" ").includes(found[2]))?.[0];
  const count = found && Number(found[1].replace(",", "."));
  if (!unit || !count || (unit === DAY && !Number.isInteger(count))) {
    throw new Refusal("notDuration", { text });
  }
  return { minutes: +(count * unit).toFixed(6), fixed: unit === DAY };
}

export const parseDurations = (text) => text.split(",").map(parseDuration);

/** As tables spell it: 10min, 24h or 1day. */
export function durationName({ minutes, fixed }) {
  if (fixed) return `${minutes / DAY}day`;
  return minutes % 60 === 0 ? `${minutes / 60}h` : `${minutes}min`;
}

/** The distinct durations, sliding ones first and shortest first. */
export function inOrder(durations) {
  const distinct = new Map(durations.map((duration) => [durationName(duration), duration]));
  return [...distinct.values()].sort((a, b) => a.fixed - b.fixed || a.minutes - b.minutes);
}

/** How far apart two durations are, with `ofOtherKind` to break the tie between 24h and 1day. */
export function eFoldsApart(a, b, ofOtherKind) {
  return Math.abs(Math.log(a.minutes / b.minutes)) + (a.fixed === b.fixed ? 0 : ofOtherKind);
}
