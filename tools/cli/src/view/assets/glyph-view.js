// One glyph: the large drawing, its pixels, and its measurements.

import { get, look, newestOnly, url } from "./api.js";
import { camera, catchUp, moveBy, resetCamera } from "./camera.js";
import { layers, toggleLayer } from "./controls.js";
import { byId, codePoint, counted, element, rounded, say } from "./dom.js";
import { currentGlyph, listedGlyphs, selectGlyph } from "./glyphs.js";
import { font, notify, onChange, state, update, writeSettings } from "./state.js";

const [stage, drawing, pixels] = ["stage", "drawing", "pixels"].map(byId);
let [drawnCamera, shownGlyph, shownFacts, shownFindings] = [{ ...camera }, null, null, null];
/** The key of the finding to bring into view once it is drawn. */
let wanted = null;

/** The glyph `step` places on among those that the grid lists, or in the font if it is not listed. */
function neighbour(step) {
  const [ids, id] = [listedGlyphs(), currentGlyph()];
  const index = ids.indexOf(id);
  if (index >= 0 && ids.length > 1) return ids[index + step];
  return id + step in font.names ? id + step : undefined;
}

export function stepGlyph(step) {
  if (neighbour(step) !== undefined) selectGlyph(neighbour(step));
}

const parseSvg = (text) => new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
const spot = ([x, y]) => `${Math.round(x)}, ${Math.round(y)}`;

/** A table whose rows pick out their marks in the drawing when pointed at or focused. */
function table(kind, headings, rows, onChoice) {
  if (!rows.length) return element("p", {}, "None");
  const choose = (key) => () => {
    for (const mark of drawing.querySelectorAll("[data-key]")) mark.classList.toggle("chosen", mark.dataset.key === key);
  };
  const row = (cells, index) => {
    const [enter, leave] = [choose(`${kind}-${index}`), choose(null)];
    const attributes = { tabindex: 0, onpointerenter: enter, onfocus: enter, onpointerleave: leave, onblur: leave };
    if (onChoice) Object.assign(attributes, { onclick: () => onChoice(index), onkeydown: ({ key }) => key === "Enter" && onChoice(index) });
    return element("tr", attributes, ...cells.map((cell) => element("td", {}, cell)));
  };
  const head = element("thead", {}, element("tr", {}, ...headings.map((heading) => element("th", {}, heading))));
  return element("table", {}, head, element("tbody", {}, ...rows.map(row)));
}

/** Moves the sliders to where a finding is worst, and centres the drawing on it if that is zoomed. */
function goTo(finding, index) {
  wanted = `finding-${index}`;
  if (!layers().includes("findings")) toggleLayer("findings");
  if (["start-point", "contour-order"].includes(finding.kind) && !layers().includes("masters")) toggleLayer("masters");
  const before = state.variations;
  if (finding.location) update({ variations: writeSettings(Object.entries(finding.location)) });
  if (state.variations === before) revealWanted();
}

function revealWanted() {
  const ring = wanted && drawing.querySelector(`[data-key="${wanted}"] path`)?.getBoundingClientRect();
  if (!ring) return;
  wanted = null;
  const { left, top, width, height } = stage.getBoundingClientRect();
  const [x, y] = [left + width / 2 - (ring.left + ring.right) / 2, top + height / 2 - (ring.top + ring.bottom) / 2];
  if (camera.zoom > 1 || Math.abs(x) > width / 2 || Math.abs(y) > height / 2) moveBy(x, y);
}

function unlistedNote(unlisted) {
  const names = (why) => [...new Set(unlisted.filter((finding) => finding.unlisted === why).map(({ kind }) => kind))].join(", ");
  const notes = [names("style") && `The font's style: ${names("style")}.`, names("silenced") && `Silenced: ${names("silenced")}.`];
  return unlisted.length ? [element("p", { class: "unlisted" }, notes.filter(Boolean).join(" "))] : [];
}

function showFacts({ id, advance, arcs, slight, findings, unlisted }) {
  const facts = JSON.stringify([font.generation, id, advance, arcs, slight, findings, unlisted]);
  if (facts === shownFacts) return;
  shownFacts = facts;
  const character = font.characters[id];
  const words = [character !== null && codePoint(character), `#${id}`, `advance ${rounded(advance)}`, counted(arcs, "arc")];
  byId("glyph-facts").textContent = words.filter((word) => word && word !== font.names[id]).join(" · ");
  const arcRow = (arc) => [spot(arc.from), Math.round(arc.chord), Math.abs(arc.sagitta).toFixed(1), Math.round(arc.radius)];
  byId("slight").replaceChildren(table("slight", ["From", "Chord", "Sagitta", "Radius"], slight.map(arcRow)));
  const findingRow = (finding, index) => [index + 1, finding.message, spot(finding.at)];
  // Moving to a finding's location must not take the focus from its row.
  const listed = JSON.stringify([findings, unlisted]);
  const rows = table("finding", [], findings.map(findingRow), (index) => goTo(findings[index], index));
  if (listed !== shownFindings) byId("findings").replaceChildren(rows, ...unlistedNote(unlisted));
  shownFindings = listed;
}

function showError(message) {
  say(byId("glyph-error"), message);
  shownFacts = shownFindings = null;
  for (const id of ["drawing", "pixels", "slight", "findings", "glyph-facts"]) byId(id).replaceChildren();
}

const drawLarge = newestOnly(async (query) => {
  if (query.id < 0) return showError("The font has no glyph of this name.");
  try {
    const glyph = await get(url("glyph", query));
    drawing.replaceChildren(parseSvg(glyph.svg));
    drawnCamera = query;
    drawing.style.transform = catchUp(drawnCamera);
    say(byId("glyph-error"), "");
    showFacts(glyph);
    revealWanted();
  } catch (error) {
    showError(error.message);
  }
});

const drawPixels = newestOnly(async (query) => {
  // The large drawing reports a glyph that cannot be drawn.
  const glyph = query.id >= 0 && (await get(url("glyph", query)).catch(() => null));
  pixels.replaceChildren(glyph ? parseSvg(glyph.svg) : "");
});

function show() {
  if (state.view !== "glyph") return;
  const id = currentGlyph();
  if (state.glyph !== shownGlyph) resetCamera();
  shownGlyph = state.glyph;
  byId("glyph-name").textContent = font.names[id] ?? state.glyph;
  byId("glyph-changed").hidden = !font.changed.has(id);
  byId("previous").disabled = neighbour(-1) === undefined;
  byId("next").disabled = neighbour(1) === undefined;
  byId("zoom").textContent = `${Math.round(camera.zoom * 100)}%`;
  byId("pixels-title").textContent = `At ${state.pixels} pixels per em`;
  drawing.style.transform = catchUp(drawnCamera);

  const measures = (node) => ({ width: Math.max(node.clientWidth, 64), height: Math.max(node.clientHeight, 64) });
  const query = { ...look(), id, size: state.pixels, density: devicePixelRatio };
  const { comb, exaggerate } = state;
  const ghost = { ghost: layers().includes("before"), marked: font.changed.has(id) && font.marked_by };
  const drawn = layers().filter((layer) => layer !== "before");
  drawLarge({ ...query, ...measures(stage), ...camera, ...ghost, comb, exaggerate, layers: drawn.join(",") });
  drawPixels({ ...query, ...measures(pixels), layers: "pixels,outline", only: "slight" });
}

byId("previous").addEventListener("click", () => stepGlyph(-1));
byId("next").addEventListener("click", () => stepGlyph(1));
byId("zoom").addEventListener("click", () => {
  resetCamera();
  notify();
});
onChange(show);
