// Which glyphs the search and the filter leave, and which one is current.

import { face, get, url } from "./api.js";
import { font, notify, state, update } from "./state.js";

/** What the program has so far found out about slight arcs and findings, for one font and location. */
let survey = null;
let cached = { key: null, ids: [] };

/** The address holds the glyph's name, which outlives a change of glyph order; or `#id` if that is shared. */
const nameFor = (id) => (font.names.indexOf(font.names[id]) === id ? font.names[id] : `#${id}`);

export const selectGlyph = (id) => update({ glyph: nameFor(id) });
export const openGlyph = (id) => update({ view: "glyph", glyph: nameFor(id) });

/** The current glyph's id, or -1 if the font no longer has it. */
export function currentGlyph() {
  if (!state.glyph) return Math.max(font.characters.indexOf(font.sample.codePointAt(0)), 0);
  const named = font.names.indexOf(state.glyph);
  const numbered = Number(state.glyph.match(/^#(\d+)$/)?.[1] ?? -1);
  return named < 0 && numbered < font.names.length ? numbered : named;
}

/** How much of the font a filter that needs the survey has seen, from 0 to 1. */
export const surveyed = () => (needsSurvey() && survey ? survey.next / font.names.length : 1);

/** The ids to show, best match first. The same array comes back until something changes. */
export function listedGlyphs() {
  if (needsSurvey()) continueSurvey();
  const progress = needsSurvey() ? [survey.key, survey.next] : state.filter === "changed" && font.revision;
  const key = JSON.stringify([font.generation, state.search, state.filter, state.kinds, progress]);
  if (key !== cached.key) {
    const kept = state.filter === "changed" ? font.changed : needsSurvey() && surveyedGlyphs();
    const found = search(state.search.trim());
    cached = { key, ids: kept ? found.filter((id) => kept.has(id)) : found };
  }
  return cached.ids;
}

/** Each kind of finding that the survey has met, with its glyphs. A style's name starts with `style:`. */
export const foundKinds = () => survey?.kinds ?? new Map();
export const chosenKinds = () => state.kinds.split(",").filter((kind) => foundKinds().has(kind));

function surveyedGlyphs() {
  if (state.filter === "slight" || !chosenKinds().length) return survey[state.filter];
  return new Set(chosenKinds().flatMap((kind) => foundKinds().get(kind)));
}

/** Why the survey has stopped, if it has. */
export const surveyFailure = () => needsSurvey() && survey?.failure;

const needsSurvey = () => state.filter === "slight" || state.filter === "findings";

function search(words) {
  if (!words) return [...font.names.keys()];
  const id = words.match(/^#(\d+)$/)?.[1];
  if (id) return id < font.names.length ? [Number(id)] : [];
  const mapped = (code) => font.cmap.get(code) ?? [];
  const code = words.match(/^(?:u\+|0x)([0-9a-f]{1,6})$/i)?.[1];
  if (code) return [mapped(parseInt(code, 16))].flat();

  const lower = words.toLowerCase();
  const [exact, starting, containing] = [[], [], []];
  font.names.forEach((name, id) => {
    const at = name.toLowerCase().indexOf(lower);
    if (at >= 0) (name === words ? exact : at === 0 ? starting : containing).push(id);
  });
  const named = [...exact, ...starting, ...containing];
  // A word that is part of some name is meant as a name; any other, as its characters.
  const characters = [...words];
  const typed = characters.length === 1 || !named.length ? characters.flatMap((c) => mapped(c.codePointAt(0))) : [];
  return [...new Set([...typed, ...named])];
}

async function continueSurvey() {
  // Findings are those of every master, wherever the sliders are.
  const query = { ...face(), only: state.filter, ...(state.filter === "findings" && { variations: "" }) };
  const key = JSON.stringify(query);
  if (survey?.key !== key) survey = { key, next: 0, slight: new Set(), findings: new Set(), kinds: new Map(), isWaiting: false };
  const mine = survey;
  if (mine.isWaiting || mine.next >= font.names.length) return;
  mine.isWaiting = true;
  try {
    const part = await get(url("survey", { ...query, from: mine.next }));
    part.slight.forEach((id) => mine.slight.add(id));
    part.findings.forEach((id) => mine.findings.add(id));
    const styles = Object.entries(part.styles).map(([kind, ids]) => [`style:${kind}`, ids]);
    for (const [kind, ids] of [...Object.entries(part.kinds), ...styles]) mine.kinds.set(kind, [...(mine.kinds.get(kind) ?? []), ...ids]);
    mine.next = part.next;
  } catch (error) {
    Object.assign(mine, { failure: error.message, next: font.names.length });
  }
  mine.isWaiting = false;
  notify();
}
