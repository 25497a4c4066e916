// Warnings, as the page words them.

import { data } from "../data.js";
import { phrase, worded } from "../words.js";
import { html } from "./dom.js";

/** A notice's text. One whose remedy is an option of the command line has another for the page. */
export function noteText(note) {
  const forPage = `page:${note.id}`;
  return worded(forPage in data.words.en ? phrase(forPage, note.values) : note);
}

export const noteItems = (notes) => notes.map((note) => html("li", {}, noteText(note)));
