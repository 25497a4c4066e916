// Solves the kriging's patches while the page is idle, so that no click has to wait for them.

import { data } from "../data.js";
import { solvedPatch } from "./kriging.js";

const SLICE_MS = 8; // short enough that the map still pans smoothly

export async function warmUp() {
  const patches = data.model.parts.flatMap((part) => part.patches ?? []);
  let rested = performance.now();
  for (const patch of patches) {
    solvedPatch(patch);
    if (performance.now() - rested > SLICE_MS) {
      await new Promise((resume) => setTimeout(resume));
      rested = performance.now();
    }
  }
}
