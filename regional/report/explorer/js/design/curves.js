// A place's curves for one climate and catchment, as Curves in idf/curves.py.

import { data } from "../data.js";
import { inOrder, parseDurations } from "../model/durations.js";
import { arealDepths } from "./areal.js";

const USUAL = inOrder([
  ...parseDurations(data.design.durations),
  ...data.model.measured.map((one) => one.duration),
]);

export class Curves {
  /** Without a `climate` they are for that of the records, and without an `area` for a point. */
  constructor(place, climate, area) {
    this.place = place;
    this.climate = climate;
    this.area = area;
  }

  /** Those of some durations that can be given; by default, of the usual and the observed ones. */
  inReach(durations = USUAL) {
    return durations.filter((duration) => this.place.reaches(duration));
  }

  depths(durations, periods) {
    const { place, climate, area } = this;
    if (area) return arealDepths(place, durations, periods, climate, area);
    return place.depths(durations, periods, climate);
  }
}

/** The distinct notes of some cells. */
export function notesOf(cells) {
  const notes = cells.flatMap((cell) => cell.notes);
  return [...new Map(notes.map((note) => [JSON.stringify(note), note])).values()];
}
