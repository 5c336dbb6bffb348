// The row of the text's glyphs with their advances and kerning, and the alternates of the chosen one.

import { get, look, newestOnly, url, words } from "./api.js";
import { setSetting } from "./controls.js";
import { byId, element, picture, place, rounded } from "./dom.js";
import { openGlyph } from "./glyphs.js";
import { font, notify, onChange, readSettings, state, update } from "./state.js";

/** In CSS pixels. */
const CELL = 64;

/** The place in the row of the glyph whose alternates are shown, if one is chosen. */
let chosen = null;
let glyphs = [];

/** Buttons under one picture of their glyphs. */
async function fill(group, ids, buttons, { cell, ...query }) {
  const image = ids.length ? await picture(url("row.png", { ...query, cell, ids: ids.join(",") })) : "";
  const focused = [...group.children].indexOf(document.activeElement);
  place(group, { "--cell": cell }).replaceChildren(...buttons, image);
  group.children[focused]?.focus();
}

function glyphButton({ id, advance, kerning }, index) {
  const value = rounded(kerning) ? String(rounded(kerning)).replace("-", "−") : "";
  const onclick = () => {
    chosen = chosen === index ? null : index;
    notify();
  };
  const attributes = { title: `${font.names[id]}: click for its alternates`, onclick, ondblclick: () => openGlyph(id) };
  const parts = { name: font.names[id], advance: rounded(advance), kerning: value };
  return element("button", attributes, ...Object.entries(parts).map(([name, text]) => element("span", { class: name }, text)));
}

const drawRun = newestOnly(async ({ shown, shaped }) => {
  try {
    const run = await get(url("run", { ...shown, ...shaped }));
    const more = run.more ? [element("span", { class: "more" }, `and ${run.more} more`)] : [];
    await fill(byId("run"), run.glyphs.map(({ id }) => id), [...run.glyphs.map(glyphButton), ...more], shown);
    glyphs = run.glyphs;
  } catch {
    // The specimen asks for the same text, and reports any failure.
    byId("run").replaceChildren();
    glyphs = [];
  }
  show();
});

/** A feature's alternate switches that feature. One that no feature gives is typed by its name. */
function use({ id, setting }) {
  if (!setting) return update({ text: `${words().text}/${font.names[id]} ` });
  const [[tag, value]] = readSettings(setting);
  const usual = font.features.find((feature) => feature.tag === tag)?.default ?? false;
  setSetting("features", { tag, default: usual }, readSettings(state.features).get(tag) === value ? 0 : value);
}

const drawAlternates = newestOnly(async ({ id, shown }) => {
  const found = id === null ? [] : await get(url("alternates", { ...shown, id })).catch(() => []);
  const button = (alternate) => {
    const name = font.names[alternate.id];
    const title = alternate.setting ? `${name}: switch ${alternate.setting}` : `${name}: add it to the text`;
    const attributes = { title, "aria-pressed": alternate.id === id, onclick: () => use(alternate) };
    const feature = element("span", { class: "feature" }, alternate.setting?.replace(/=1$/, "") ?? "");
    return element("button", attributes, element("span", { class: "name" }, name), feature);
  };
  const none = found.length === 1 ? [element("span", { class: "more" }, "No other form")] : [];
  await fill(byId("alternates"), found.map(({ id }) => id), [...found.map(button), ...none], shown).catch(() => {});
  byId("alternates-strip").hidden = !found.length;
});

function show() {
  if (state.view !== "text") return;
  const shown = { ...look(), cell: Math.round(CELL * devicePixelRatio) };
  drawRun({ shown, shaped: words() });
  drawAlternates({ id: glyphs[chosen]?.id ?? null, shown });
  byId("run").querySelectorAll("button").forEach((button, index) => button.setAttribute("aria-pressed", index === chosen));
}

onChange(show);
