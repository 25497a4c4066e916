// Ties the page together: a place is chosen, and the form is answered there.

import { data } from "./data.js";
import { locatorMap } from "./map/locator.js";
import { AtlasMap } from "./map/map.js";
import { durationName, sliding } from "./model/durations.js";
import { Place } from "./model/place.js";
import { warmUp } from "./model/warm_up.js";
import { entryAt, gauges } from "./search/gazetteer.js";
import { keepUsualValues, readAddress, writeAddress } from "./view/address.js";
import { attempt, showAnswer } from "./view/answer.js";
import { byId } from "./view/dom.js";
import { saveDepths, saveStorm, saveSwmm } from "./view/downloads.js";
import { openGauge } from "./view/gauge_view.js";
import { showHeading, showNearestGauges } from "./view/heading.js";
import { fillMapChoices, showChosenLayer } from "./view/map_controls.js";
import { fillChoices } from "./view/question.js";
import { SearchBox } from "./view/search_box.js";
import { language, say, setLanguage } from "./words.js";

const USUAL_DURATION = sliding(60);

// The chosen entry, the model there, and the answer to the form. Each may be undefined.
const state = {};

function refresh() {
  const { entry } = state;
  byId("invitation").hidden = Boolean(entry);
  byId("answer").hidden = !entry;
  if (entry) {
    const modelThere = () => state.place ?? new Place(entry.lat, entry.lon, entry.elevation);
    state.place = attempt("beyond", "within", modelThere);
    showHeading(entry, state.place);
    showNearestGauges(entry, showGauge);
    state.answer = state.place && showAnswer(entry, state.place);
  }
  writeAddress(entry);
}

function choose(entry) {
  Object.assign(state, { entry, place: undefined, answer: undefined });
  if (entry) atlasMap.mark(entry);
  else atlasMap.unmark();
  refresh();
}

/** On a narrow screen the answer is under the map, and on a wide one it may be scrolled past. */
function bringAnswerIntoView() {
  const { top } = byId("place").getBoundingClientRect();
  if (top < 0 || top > innerHeight / 2) byId("answer").scrollIntoView();
}

function goTo(entry) {
  atlasMap.goTo(entry);
  choose(entry);
  if (matchMedia("(pointer: coarse)").matches) byId("query").blur(); // puts the keyboard away
  bringAnswerIntoView();
}

function showGauge(gauge) {
  openGauge(gauge, goTo);
}

function pick(entry) {
  if (entry.kind === "gauge") return showGauge(entry);
  byId("query").value = "";
  searchBox.clearDoubt();
  choose(entry);
  bringAnswerIntoView();
}

function translate() {
  document.documentElement.lang = language;
  document.title = say("title");
  byId("language").value = language;
  for (const element of document.querySelectorAll("[data-text]")) {
    element.textContent = say(element.dataset.text);
  }
  for (const element of document.querySelectorAll("[data-label]")) {
    element.setAttribute("aria-label", say(element.dataset.label));
  }
  for (const element of document.querySelectorAll("[data-placeholder]")) {
    element.placeholder = say(element.dataset.placeholder);
  }
  for (const way of ["in", "out"]) {
    const button = document.querySelector(`.leaflet-control-zoom-${way}`);
    button.title = say(`zoom:${way}`);
    button.setAttribute("aria-label", button.title);
  }
  fillChoices();
  fillMapChoices();
  showChosenLayer(atlasMap);
}

function followAddress() {
  const before = language;
  const position = readAddress();
  if (language !== before) translate();
  if (position) goTo(entryAt(position));
}

function prepareSheet() {
  byId("date").textContent = new Date().toLocaleDateString(say("locale"), { dateStyle: "long" });
  if (state.entry) byId("locator").replaceChildren(locatorMap(state.entry));
}

/** An hour, or else the best observed duration where the atlas cannot give an hour. */
function usualDuration() {
  const { duration } = data.model.measured[0];
  const gauge = gauges[data.records[0].gauge[0]];
  return new Place(gauge.lat, gauge.lon).reaches(USUAL_DURATION) ? USUAL_DURATION : duration;
}

function listen() {
  byId("layers").onchange = () => showChosenLayer(atlasMap);
  byId("answer").onchange = refresh;
  for (const form of byId("answer").querySelectorAll("form")) {
    form.onsubmit = (event) => event.preventDefault();
  }
  byId("language").onchange = ({ target }) => {
    setLanguage(target.value);
    searchBox.clearDoubt();
    translate();
    refresh();
  };
  byId("download").onclick = () => saveDepths(state.answer);
  byId("download-storm").onclick = () => saveStorm(state.answer);
  byId("download-swmm").onclick = () => saveSwmm(state.answer);
  byId("print").onclick = () => print();
  byId("to-map").onclick = () => byId("map").scrollIntoView({ block: "center" });
  atlasMap.map.on("marksdrawn", () => {
    byId("zoom-hint").hidden = !atlasMap.marks.crowded;
  });
  addEventListener("beforeprint", prepareSheet);
  addEventListener("hashchange", followAddress);
}

export const atlasMap = new AtlasMap(byId("map"), pick);
// A search that gives no place takes the last answer away, lest it be read as the new one.
const searchBox = new SearchBox(goTo, () => choose(undefined));
listen();
translate();
byId("duration").value = durationName(usualDuration());
keepUsualValues();
followAddress();
document.body.dataset.ready = "true";
await warmUp();
document.body.dataset.warm = "true";
