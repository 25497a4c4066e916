// The page's address, which keeps the position and the question. It never keeps a name, which
// could then be made to stand over another place's numbers.

import { language, setLanguage } from "../words.js";
import { byId } from "./dom.js";
import { FIELDS } from "./question.js";

export function writeAddress(position) {
  const kept = new URLSearchParams(position ? { lat: position.lat, lon: position.lon } : {});
  for (const id of position ? FIELDS : []) {
    if (byId(id).value && !byId(id).disabled) kept.set(id, byId(id).value);
  }
  kept.set("language", language);
  history.replaceState(null, "", `#${kept}`);
  byId("link").href = location.href;
}

/** Set the language and the form from the address, and give its position if it has one. */
export function readAddress() {
  const kept = new URLSearchParams(location.hash.slice(1));
  setLanguage(kept.get("language"));
  const [lat, lon] = ["lat", "lon"].map((name) => Number(kept.get(name) || NaN));
  if (!(Math.abs(lat) <= 90 && Math.abs(lon) <= 360)) return undefined;
  for (const id of FIELDS) {
    const field = byId(id);
    field.value = kept.get(id) ?? field.dataset.usual;
    if (field.selectedIndex === -1) field.value = field.dataset.usual;
  }
  return { lat, lon };
}

/** Remember the form as it is now, for an address that leaves some of it out. */
export function keepUsualValues() {
  for (const id of FIELDS) byId(id).dataset.usual = byId(id).value;
}
