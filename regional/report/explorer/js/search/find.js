// What a typed text stands for.

import { phrase, Refusal } from "../words.js";
import { parsePosition, slipsOf } from "./coordinates.js";
import { entryAt, inStudyArea } from "./gazetteer.js";
import { choicesFor, wholeMatches } from "./names.js";
import { parseUtm } from "./utm.js";

function ofPosition(position) {
  const typed = entryAt(position);
  const meant = inStudyArea(position) ? [] : slipsOf(position).filter(inStudyArea);
  if (!meant.length) return { entry: typed, choices: [typed] };
  return { choices: [...meant.map(entryAt), typed], question: phrase("likelySlip") };
}

/**
 * The `choices` for a text. If it can mean only one of them, that is the `entry`; and otherwise
 * `question` says why not.
 */
export function find(text) {
  const whole = wholeMatches(text);
  try {
    const position = !whole.length && (parsePosition(text) ?? parseUtm(text));
    if (position) return ofPosition(position);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { choices: choicesFor(text), question: error.phrase };
  }
  const choices = choicesFor(text);
  if (whole.length === 1) return { entry: whole[0], choices };
  if (whole.length) return { choices, question: phrase("shared", { count: whole.length, text }) };
  return { choices, question: phrase(choices.length ? "onlySimilar" : "notFound", { text }) };
}
