// What the designer has chosen, kept in the address, and what the server says of the font.

import { clamp } from "./dom.js";

export const DEFAULTS = {
  view: "text",
  font: "0",
  stack: "",
  text: null,
  script: "",
  language: "",
  direction: "",
  kinds: "",
  size: 72,
  variations: "",
  features: "",
  mode: "grey",
  hinting: "none",
  palette: "0",
  theme: "",
  search: "",
  filter: "all",
  cell: 88,
  glyph: "",
  layers: "fill,metrics,points,arcs,comb,findings,outline,before",
  comb: 1,
  exaggerate: 1,
  pixels: 16,
};

export const RANGES = { size: [6, 400], cell: [48, 240], pixels: [6, 96], comb: [0.2, 5], exaggerate: [1, 20] };

const CHOICES = {
  view: ["text", "grid", "glyph"],
  mode: ["grey", "lcd-rgb", "lcd-bgr", "mono"],
  hinting: ["none", "font", "auto", "light"],
  theme: ["light", "dark"],
  stack: ["", "none", "fonts", "masters", "instances"],
  direction: ["", "ltr", "rtl", "ttb"],
  filter: ["all", "changed", "slight", "findings"],
};

export const state = readAddress();

/** The answer of /api/font, with the `cmap` and each glyph's entry in `names` and `characters`. */
export const font = { revision: null, changed: new Set() };

const listeners = [];
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
let addressTimer;

export const theme = () => state.theme || (prefersDark.matches ? "dark" : "light");

export function onChange(listener) {
  listeners.push(listener);
}

export function notify() {
  if (font.revision !== null) listeners.forEach((listener) => listener());
}

/** Changes the state. Moving to another view is a step that the Back button undoes. */
export function update(changes) {
  const isStep = changes.view && changes.view !== state.view;
  if (isStep) history.replaceState(null, "", address());
  for (const [key, value] of Object.entries(changes)) {
    state[key] = key in RANGES ? clamp(value, ...RANGES[key]) : value;
  }
  if (isStep) history.pushState(null, "", address());
  // Browsers refuse a page that rewrites its address at the rate of a drag.
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, "", address()), 120);
  notify();
}

/** "wght=700,opsz=20" as a map of numbers. */
export function readSettings(text) {
  const pairs = text.split(",").map((setting) => setting.split("="));
  return new Map(pairs.map(([tag, value]) => [tag, Number(value)]).filter(([, value]) => Number.isFinite(value)));
}

export const writeSettings = (settings) => [...settings].map((pair) => pair.join("=")).join(",");

function address() {
  const chosen = Object.entries(state).filter(([key, value]) => value !== DEFAULTS[key]);
  return `#${new URLSearchParams(chosen)}`;
}

function readAddress() {
  const read = { ...DEFAULTS };
  for (const [key, value] of new URLSearchParams(location.hash.slice(1))) {
    if (Object.hasOwn(RANGES, key)) read[key] = clamp(Number(value) || DEFAULTS[key], ...RANGES[key]);
    else if (Object.hasOwn(DEFAULTS, key) && (CHOICES[key]?.includes(value) ?? true)) read[key] = value;
  }
  return read;
}

addEventListener("popstate", () => {
  Object.assign(state, readAddress());
  notify();
});
prefersDark.addEventListener("change", notify);
