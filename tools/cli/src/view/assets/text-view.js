// The typed text, large and as a waterfall.

import { get, look, newestOnly, url, words } from "./api.js";
import { byId, codePoint, element, picture, place, say } from "./dom.js";
import { openGlyph } from "./glyphs.js";
import { drawStack, showStackChoice, stackRows, stacked } from "./stack.js";
import { DEFAULTS, font, onChange, state, update } from "./state.js";

const WATERFALL = [48, 36, 28, 24, 20, 18, 16, 14, 13, 12, 11, 10, 9, 8];
/** The room for the size beside each line of the waterfall, in CSS pixels. */
const LABEL_WIDTH = 36;

const [field, samples, specimen, waterfall] = ["text", "samples", "specimen", "waterfall"].map(byId);
let samplesFor = null;

/** A link over a glyph. The grid is the way to it by keyboard, so it is no tab stop. */
function glyphLink([id, left, top, width, height]) {
  const link = element("a", { title: font.names[id], "data-id": id, onclick: () => openGlyph(id) });
  return place(link, { left, top, width, height });
}

function markChanged() {
  for (const link of specimen.querySelectorAll("a")) {
    link.classList.toggle("changed", font.changed.has(Number(link.dataset.id)));
  }
}

const drawSpecimen = newestOnly(async (query) => {
  try {
    const set = await get(url("text", query));
    const image = await picture(set.image, query.text);
    specimen.replaceChildren(...set.boxes.map(glyphLink), image);
    markChanged();
    const missing = set.missing.map((character) => `${character} ${codePoint(character.codePointAt(0))}`);
    const notes = [missing.length && `Not in this font: ${missing.join(", ")}.`, set.warning];
    say(byId("text-note"), notes.filter(Boolean).join(" "));
  } catch (error) {
    say(byId("text-note"), error.message);
  }
});

const drawWaterfall = newestOnly(async ({ ratio, ...query }) => {
  const line = async (size) => {
    const set = await get(url("line", { ...query, size: size * ratio }));
    const image = element("div", { class: "set" }, await picture(set.image));
    return element("div", {}, element("span", {}, size), image);
  };
  // The specimen asks for the same text, and reports any failure.
  const lines = await Promise.all(WATERFALL.map(line)).catch(() => null);
  if (lines) waterfall.replaceChildren(...lines);
});

function listSamples() {
  samplesFor = font.generation;
  const options = font.samples.map(([name], value) => element("option", { value }, name));
  const [heading, word] = [element("option", { hidden: "" }, "Samples"), element("option", { value: -1 }, "Word")];
  samples.replaceChildren(heading, word, ...options);
}

function show() {
  if (state.view !== "text") return;
  const { text } = words();
  if (field.value !== text) field.value = text;
  byId("paper").dir = ["ltr", "rtl"].includes(state.direction) ? state.direction : getComputedStyle(field).direction;
  if (samplesFor !== font.generation) listSamples();
  const ratio = devicePixelRatio;
  const query = { ...look(), ...words() };
  const isStack = stacked() !== "none";
  showStackChoice();
  byId("stack").hidden = !isStack;
  specimen.hidden = isStack;
  waterfall.hidden = isStack || state.direction === "ttb";
  const width = byId("ruler").clientWidth;
  const room = (taken) => Math.max(Math.floor((width - taken) * ratio), 50);
  const large = { ...query, size: state.size * ratio, width: room(0) };
  byId("text-note").classList.toggle("unused", isStack);
  if (isStack) drawStack({ ...large, rows: stackRows() });
  else drawSpecimen(large);
  if (!waterfall.hidden) drawWaterfall({ ...query, ratio, width: room(LABEL_WIDTH) });
  markChanged();
}

samples.addEventListener("change", () => {
  const index = Number(samples.value);
  update(index < 0 ? { text: null, size: DEFAULTS.size } : { text: font.samples[index][1], size: Math.min(state.size, 32) });
  samples.selectedIndex = 0;
});
field.addEventListener("input", () => update({ text: field.value }));
onChange(show);
