// One text in several fonts, masters or instances, one under another.

import { faceOf, get, newestOnly, url } from "./api.js";
import { fontNames } from "./controls.js";
import { byId, element, picture, place } from "./dom.js";
import { font, state, update, writeSettings } from "./state.js";
import { segments } from "./widgets.js";

const MOST_ROWS = 200;
const LABELS = { none: "One", fonts: "Fonts", masters: "Masters", instances: "Instances" };
segments(byId("stack-choice"), "stack", LABELS);

const isOffered = (kind) => ({ none: true, fonts: font.fonts.length > 1, masters: font.axes.length, instances: font.instances.length })[kind];

/** What is stacked. Several fonts are, unless something else is chosen. */
export const stacked = () => [state.stack, "fonts", "none"].find(isOffered);

export function showStackChoice() {
  for (const button of byId("stack-choice").children) {
    button.hidden = !isOffered(button.value);
    button.setAttribute("aria-pressed", button.value === stacked());
  }
  byId("stack-section").hidden = Object.keys(LABELS).filter(isOffered).length < 2;
}

/** Each row's name, and what it changes in the request. Only the program knows the masters. */
export function stackRows() {
  if (stacked() === "fonts") return fontNames().map((name, place) => ({ name, error: font.fonts[place].error, ...faceOf(place) }));
  const location = (coordinates) => writeSettings(font.axes.map((axis, index) => [axis.tag, coordinates[index]]));
  return stacked() === "instances" ? font.instances.map(({ name, coordinates }) => ({ name, variations: location(coordinates) })) : null;
}

async function drawRow(query, { name, error, ...own }) {
  const there = "font" in own ? { font: String(own.font) } : { variations: own.variations };
  const label = element("button", { title: "Show only this", onclick: () => update({ ...there, stack: "none" }) }, name);
  const note = (words) => (words ? [element("p", { class: "note" }, words)] : []);
  try {
    const set = await get(url("text", { ...query, ...own }));
    const link = ([id, left, top, width, height]) => {
      const onclick = () => update({ ...there, view: "glyph", glyph: `#${id}` });
      return place(element("a", { "data-id": id, onclick }), { left, top, width, height });
    };
    const words = element("div", { class: "set" }, ...set.boxes.map(link), await picture(set.image, query.text));
    const missing = set.missing.length && `Not in this font: ${set.missing.join(" ")}`;
    return element("div", {}, label, ...note(error && `The last save cannot be read: ${error}`), ...note(missing), words);
  } catch (failure) {
    return element("div", {}, label, ...note(failure.message));
  }
}

export const drawStack = newestOnly(async ({ rows, ...query }) => {
  rows ??= await get(url("masters", query)).catch(() => []);
  const drawn = await Promise.all(rows.slice(0, MOST_ROWS).map((row) => drawRow(query, row)));
  const rest = rows.length > MOST_ROWS ? [element("p", { class: "note" }, `And ${rows.length - MOST_ROWS} more.`)] : [];
  byId("stack").replaceChildren(...drawn, ...rest);
});
