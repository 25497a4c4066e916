// Finds entries by name. Only a whole name gives an answer, as in geography/towns.py; a part of
// one gives choices.

import { data } from "../data.js";
import { gauges, inStudyArea, places, towns } from "./gazetteer.js";

const SEPARATOR = /[,;/()]|\s[-–—]\s/;
const MOST_CHOICES = 10;
const MOST_GAUGES = 4;
const MOST_RANKED = 60; // of the largest matches, which are then sorted by the study area

/** A name without accents, case, spaces or punctuation. */
export function searchKey(text) {
  const plain = text.toLowerCase().replaceAll("ß", "ss").normalize("NFKD");
  return plain.replace(/[^\p{L}\p{N}]/gu, "");
}

function keysOf(entry) {
  if (!entry.keys) {
    const others = entry.kind === "town" ? data.towns.other_names[entry.row].split("|") : [];
    entry.keys = [entry.name, entry.code ?? "", ...others].filter(Boolean).map(searchKey);
  }
  return entry.keys;
}

/** Each way to part a text into a name and the regions that follow it, the longest name first. */
function readings(text) {
  const parts = text.split(SEPARATOR).filter(searchKey);
  const found = parts.map((_, i) => {
    const count = parts.length - i;
    return { name: parts.slice(0, count).join(" "), regions: parts.slice(count) };
  });
  const trailing = parts.length && /^(.+)[\s-](\w{2,3})$/.exec(parts[0].trim());
  if (trailing) found.push({ name: trailing[1], regions: [trailing[2], ...parts.slice(1)] });
  return found;
}

const brazilianStates = new Set(
  data.towns.state.filter((_, row) => data.towns.country[row] === "BR"),
);

/** The towns that lie in a state, or else in a country. */
function lyingIn(found, region) {
  const { state, state_name: stateName, country, countries } = data.towns;
  const names = (spellings) => spellings.map(searchKey).includes(searchKey(region));
  const inState = found.filter(({ row }) => names([state[row], stateName[row]]));
  // PE is Pernambuco, and never Peru.
  if (inState.length || brazilianStates.has(region.trim().toUpperCase())) return inState;
  return found.filter(({ row }) => names(countries[country[row]]));
}

function townsCalled(text) {
  for (const { name, regions } of readings(text)) {
    const key = searchKey(name);
    const named = towns.filter((town) => keysOf(town).includes(key));
    const found = regions.reduce(lyingIn, named);
    const atHome = found.filter(({ row }) => data.towns.home.includes(data.towns.country[row]));
    if (found.length) return atHome.length ? atHome : found;
  }
  return [];
}

function insideFirst(entries) {
  const inside = entries.filter(inStudyArea);
  return [...inside, ...entries.filter((entry) => !inside.includes(entry))];
}

/**
 * The towns and places with this whole name, and the gauges with this code. Gauges are often named
 * after towns far away, so a gauge's name is only ever offered as a choice.
 */
export function wholeMatches(text) {
  const key = searchKey(text);
  if (!key) return [];
  const own = places.filter((place) => keysOf(place).includes(key));
  const named = insideFirst([...own, ...townsCalled(text)]);
  const code = text.trim().toLowerCase();
  return named.length ? named : gauges.filter((gauge) => gauge.code.toLowerCase() === code);
}

/** Those entries whose name starts with a key, and then those that hold it. */
function resembling(entries, key) {
  const holding = entries.filter((entry) => keysOf(entry).some((own) => own.includes(key)));
  const starts = (entry) => keysOf(entry).some((own) => own.startsWith(key));
  const ranked = [...holding.filter(starts), ...holding.filter((entry) => !starts(entry))];
  return insideFirst(ranked.slice(0, MOST_RANKED));
}

/** What a text may be the start or a part of. Every whole match is among them. */
export function choicesFor(text) {
  const key = searchKey(text.split(SEPARATOR)[0]);
  const whole = wholeMatches(text);
  if (!key) return whole;
  const named = [...new Set([...whole, ...resembling([...places, ...towns], key)])];
  const ofGauges = resembling(gauges, key);
  const room = MOST_CHOICES - Math.min(ofGauges.length, MOST_GAUGES);
  const first = named.slice(0, Math.max(room, whole.length));
  const rest = ofGauges.slice(0, Math.max(MOST_CHOICES - first.length, MOST_GAUGES));
  return [...new Set([...first, ...rest])];
}
