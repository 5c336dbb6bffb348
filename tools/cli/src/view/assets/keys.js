// Keyboard shortcuts. The dialog in index.html lists them.

import { moveBy, resetCamera, zoomBy } from "./camera.js";
import { LAYERS, toggleLayer } from "./controls.js";
import { byId } from "./dom.js";
import { switchTheme } from "./frame.js";
import { stepGlyph } from "./glyph-view.js";
import { DEFAULTS, font, notify, onChange, state, update } from "./state.js";

const MOVES = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] };
/** Where Esc leads from a glyph. */
let lastList = "grid";

/** Makes whatever the view shows larger (1) or smaller (-1), or as it was at first (0). */
function resize(direction) {
  const factor = 1.25 ** direction;
  const key = { text: "size", grid: "cell" }[state.view];
  if (key) return update({ [key]: direction ? Math.round(state[key] * factor) : DEFAULTS[key] });
  if (direction) return zoomBy(factor);
  resetCamera();
  notify();
}

const EVERYWHERE = {
  t: () => update({ view: "text" }),
  g: () => update({ view: "grid" }),
  i: () => update({ view: "glyph" }),
  d: switchTheme,
  "?": () => byId("keys").showModal(),
  "/": () => {
    update({ view: "grid" });
    byId("search").select();
  },
  "+": () => resize(1),
  "=": () => resize(1),
  "-": () => resize(-1),
  0: () => resize(0),
};

function glyphAction({ key, shiftKey, target }) {
  // A slider needs its arrows.
  if (key in MOVES && target.matches("input[type=range]")) return null;
  if (key in MOVES && shiftKey) return () => moveBy(...MOVES[key]);
  const layer = Object.keys(LAYERS)[key - 1];
  if (layer) return () => toggleLayer(layer);
  return {
    arrowleft: () => stepGlyph(-1),
    arrowright: () => stepGlyph(1),
    escape: () => update({ view: lastList }),
    m: () => toggleLayer("masters"),
    b: () => toggleLayer("before"),
    e: () => update({ exaggerate: state.exaggerate === 1 ? 5 : 1 }),
  }[key.toLowerCase()];
}

function actionFor(event) {
  const { key, target } = event;
  if (target.matches("textarea, select, input:is([type=search], [type=number], [type=text])")) {
    return key === "Escape" && (() => (state.view === "grid" ? byId("grid").focus() : target.blur()));
  }
  if (key === "Enter" && state.view === "text" && !target.matches("button")) return () => byId("text").select();
  return (state.view === "glyph" && glyphAction(event)) || EVERYWHERE[key.toLowerCase()];
}

addEventListener("keydown", (event) => {
  const isTaken = event.defaultPrevented || event.isComposing || event.ctrlKey || event.metaKey || event.altKey;
  const action = !isTaken && font.revision !== null && !byId("keys").open && actionFor(event);
  if (!action) return;
  event.preventDefault();
  action();
});

onChange(() => {
  if (state.view !== "glyph") lastList = state.view;
});
