// The side panel.

import { byId, clamp, counted, element, rounded } from "./dom.js";
import { RANGES, font, onChange, readSettings, state, update, writeSettings } from "./state.js";
import { segments, slider } from "./widgets.js";

/** The first nine are in the order of their number keys; the others have their initials. */
export const LAYERS = {
  fill: "Fill",
  outline: "Outline",
  metrics: "Metrics",
  points: "Points and handles",
  arcs: "Arcs",
  comb: "Curvature comb",
  findings: "Findings",
  chords: "Chords",
  pixels: "Pixels",
  masters: "Masters",
  before: "Before the last save",
};

export const layers = () => state.layers.split(",").filter((layer) => Object.hasOwn(LAYERS, layer));

export function toggleLayer(layer) {
  const others = layers().filter((other) => other !== layer);
  update({ layers: (layers().includes(layer) ? others : [...others, layer]).join(",") });
}

function stateSlider(parent, key, label, step, view) {
  const [min, max] = RANGES[key];
  const made = slider({ label, min, max, step, read: () => state[key], write: (value) => update({ [key]: value }) });
  made.node.dataset.in = view;
  made.node.dataset.key = key;
  byId(parent).append(made.node);
  return made;
}

const size = stateSlider("sizes", "size", "Size", 1, "text");
const fixedControls = [
  stateSlider("sizes", "cell", "Cell size", 4, "grid"),
  stateSlider("sizes", "pixels", "Pixels per em", 1, "glyph"),
  stateSlider("drawing-sliders", "exaggerate", "Exaggerate", 1, "glyph"),
  stateSlider("drawing-sliders", "comb", "Comb scale", 0.1, "glyph"),
  segments(byId("mode"), "mode", { grey: "Grey", "lcd-rgb": "LCD", "lcd-bgr": "BGR", mono: "1-bit" }),
  segments(byId("hinting"), "hinting", { none: "Unhinted", font: "Hinted", auto: "Auto", light: "Light" }),
];

Object.entries(LAYERS).forEach(([layer, label], index) => {
  const box = element("input", { type: "checkbox", value: layer, onchange: () => toggleLayer(layer) });
  const key = element("kbd", { "aria-hidden": true }, index < 9 ? index + 1 : label[0]);
  byId("layers").append(element("label", { id: `layer-${layer}` }, box, label, key));
});

const axisValue = (axis) => clamp(readSettings(state.variations).get(axis.tag) ?? axis.default, axis.min, axis.max);
const featureIsOn = (feature) => Boolean(readSettings(state.features).get(feature.tag) ?? feature.default);

/** Sets one of the state's `variations` or `features`. A default is left out of the address. */
export function setSetting(key, { tag, default: usual }, value) {
  const settings = readSettings(state[key]).set(tag, value);
  if (value === Number(usual)) settings.delete(tag);
  update({ [key]: writeSettings(settings) });
}

function axisSlider(axis) {
  const span = axis.max - axis.min;
  const step = span > 50 ? 1 : span > 2 ? 0.1 : 0.01;
  const write = (value) => setSetting("variations", axis, value);
  return slider({ ...axis, label: axis.name, hint: axis.tag, step, read: () => axisValue(axis), write });
}

function featureChip(feature) {
  const onclick = () => setSetting("features", feature, Number(!featureIsOn(feature)));
  return element("button", { onclick }, feature.tag);
}

/** What to call each font: its file too, where two have one name. */
export function fontNames() {
  const isShared = (name) => font.fonts.filter((other) => other.name === name).length > 1;
  return font.fonts.map(({ name, file }) => (isShared(name) && file ? `${name} (${file})` : name));
}

byId("fonts").addEventListener("change", ({ target }) => update({ font: target.value }));

let [builtFor, axisSliders] = [null, []];

/** Rebuilds the font's own controls only if they differ, so that a save takes no focus away. */
function buildFontControls() {
  const wanted = JSON.stringify([font.axes, font.instances, font.features, fontNames()]);
  if (wanted === builtFor) return;
  builtFor = wanted;
  byId("fonts").replaceChildren(...fontNames().map((name, value) => element("option", { value }, name)));
  byId("font-section").hidden = font.fonts.length < 2;
  byId("layer-masters").hidden = !font.axes.length;
  axisSliders = font.axes.map(axisSlider);
  byId("axes").replaceChildren(...axisSliders.map(({ node }) => node));
  const options = font.instances.map(({ name }, index) => element("option", { value: index }, name));
  byId("instance").replaceChildren(element("option", { value: -1, disabled: "" }, "Between instances"), ...options);
  byId("instance").hidden = !options.length;
  byId("variations").hidden = !font.axes.length;
  byId("features").replaceChildren(...font.features.map(featureChip));
  byId("feature-section").hidden = !font.features.length;
}

byId("instance").addEventListener("change", ({ target }) => {
  const { coordinates } = font.instances[target.value];
  update({ variations: writeSettings(font.axes.map((axis, index) => [axis.tag, coordinates[index]])) });
});

onChange(() => {
  buildFontControls();
  byId("fonts").value = font.place;
  size.show(devicePixelRatio === 1 ? "px" : `px · ${rounded(state.size * devicePixelRatio)} on screen`);
  [...fixedControls, ...axisSliders].forEach((control) => control.show());
  const isHere = ({ coordinates }) => font.axes.every((axis, i) => Math.abs(axisValue(axis) - coordinates[i]) < 0.005);
  byId("instance").value = font.instances.findIndex(isHere);
  font.features.forEach((feature, i) => byId("features").children[i].setAttribute("aria-pressed", featureIsOn(feature)));
  for (const box of byId("layers").querySelectorAll("input")) box.checked = layers().includes(box.value);
  byId("facts").textContent = `${counted(font.names.length, "glyph")} · ${font.units_per_em} units per em`;
});
