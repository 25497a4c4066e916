// The choice of the map's layer, and its legend.

import { data } from "../data.js";
import { durationName } from "../model/durations.js";
import { least, range } from "../model/numbers.js";
import { durationText, number, say } from "../words.js";
import { byId, html, setOptions } from "./dom.js";

const USUAL_PERIOD = 10;
const { durations, periods, layers } = data.map;
const reference = data.model.measured[0].duration;

export function fillMapChoices() {
  const numbered = (texts) => texts.map((text, i) => [String(i), text]);
  const leading = durations.map(durationName).indexOf(durationName(reference));
  const usual = least(range(periods.length), (p) => Math.abs(Math.log(periods[p] / USUAL_PERIOD)));
  const lengths = durations.map((duration) => durationText(duration));
  setOptions(byId("map-duration"), numbered(lengths), String(leading));
  const rarities = periods.map((years) => say("years", { years }));
  setOptions(byId("map-period"), numbered(rarities), String(usual));
}

function legendScale({ colours, breaks }) {
  return colours.map((colour, kind) => {
    const lowest = kind ? [html("span", {}, number(breaks[kind - 1]))] : [];
    return html("div", { style: `border-color: ${colour}` }, ...lowest);
  });
}

export function showChosenLayer(atlasMap) {
  const name = byId("layer").value;
  const varies = name === "depth" || name === "uncertainty";
  const [d, p] = ["map-duration", "map-period"].map((id) => {
    byId(id).disabled = !varies;
    return varies ? byId(id).selectedIndex : 0;
  });
  const layer = layers[name]?.[d][p];
  const title = [say(`legend:${name}`)];
  if (name === "index") title.push(durationText(reference));
  if (varies)
    title.push(say("asked", { duration: durations[d], years: periods[p] }), say("mapClimate"));
  byId("legend-title").textContent = title.join(", ");
  byId("legend-scale").replaceChildren(...(layer ? legendScale(layer) : []));
  byId("legend-gauges").hidden = !byId("show-gauges").checked;
  atlasMap.showLayer(layer, byId("show-gauges").checked);
}
