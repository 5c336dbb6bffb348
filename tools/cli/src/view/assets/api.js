// Requests to the program.

import { font, readSettings, state, theme, writeSettings } from "./state.js";

export const url = (route, query) => `/api/${route}?${new URLSearchParams(query)}`;

/** The JSON at an address. A refusal throws the program's own words. */
export async function get(address, signal) {
  const response = await fetch(address, { signal });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** One of the fonts, at the location chosen. An axis that it lacks stays in the state but is not sent. */
export function faceOf(place) {
  const { axes, generation } = font.fonts[place];
  const known = [...readSettings(state.variations)].filter(([tag]) => axes.includes(tag));
  return { font: place, generation, variations: writeSettings(known) };
}

/** Which font to use. */
export const face = () => faceOf(font.place);

/** What to set, and how to shape it. */
export function words() {
  const { features, script, language, direction } = state;
  return { text: state.text ?? font.sample, features, script, language, direction };
}

/** Which font to use and how to turn it into pixels. */
export function look() {
  const palette = chosenPalette();
  const colors = palette === "none" ? { plain: true } : { palette };
  return { ...face(), mode: state.mode, hinting: state.hinting, ...colors, theme: theme() };
}

/** The palette's index, or "none" for no colours. One that this font lacks stays in the state. */
export const chosenPalette = () => (state.palette === "none" || /^\d+$/.test(state.palette) && state.palette < font.palettes.length ? state.palette : "0");

/**
 * Wraps an async `task` for a caller that asks faster than it can answer, as a drag does: one runs
 * at a time, only the newest request waits, and a repeat of the last request is ignored.
 */
export function newestOnly(task) {
  let [wanted, done, isRunning] = [null, null, false];
  return async (request) => {
    wanted = JSON.stringify(request);
    if (isRunning) return;
    isRunning = true;
    try {
      while (done !== wanted) {
        done = wanted;
        await task(JSON.parse(done));
      }
    } finally {
      isRunning = false;
    }
  };
}
