// Says which place an answer is for.

import { inStudyArea, nearestGauges, nearestTown } from "../search/gazetteer.js";
import { number, positionText, say } from "../words.js";
import { byId, html, tableParts } from "./dom.js";
import { recordsOf } from "./gauge_view.js";

const NEAREST_GAUGES = 5;

function nearTown(position) {
  const [town, km] = nearestTown(position) ?? [];
  return town ? say("nearTown", { km: number(km, km < 10 ? 1 : 0), town: town.label }) : "";
}

/** An entry's name; or for a bare position, where it lies. */
export function titleOf(entry) {
  if (entry.kind === "gauge") return say("gaugeNamed", { name: entry.label });
  return entry.label ?? (nearTown(entry) || positionText(entry));
}

/** `place` is undefined where the atlas has no answer. */
export function showHeading(entry, place) {
  const about = [positionText(entry)];
  if (entry.kind === "gauge" || entry.kind === "place") about.push(nearTown(entry));
  if (Number.isFinite(entry.elevation)) about.push(`${number(entry.elevation, 0)} m`);
  if (place) about.push(say("regionNamed", { name: place.region }));
  byId("place").textContent = titleOf(entry);
  byId("about").textContent = about.filter(Boolean).join(" · ");
  byId("outside").hidden = !place || inStudyArea(entry);
}

export function showNearestGauges(entry, onOpen) {
  const rows = nearestGauges(entry, NEAREST_GAUGES).map(([gauge, km]) => {
    const years = Math.max(0, ...recordsOf(gauge).map(({ table, row }) => table.n[row]));
    const button = { type: "button", class: "plain", onclick: () => onOpen(gauge) };
    return [html("button", button, gauge.label), `${number(km, 1)} km`, number(years)];
  });
  const heads = [say("gauge"), say("distance"), say("recordYears")];
  byId("nearest").replaceChildren(...tableParts(heads, rows));
}
