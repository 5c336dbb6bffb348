// Follows the font as it is saved, and says how that goes.

import { get, url } from "./api.js";
import { byId, counted, say } from "./dom.js";
import { font, notify, onChange, state, update } from "./state.js";

const RETRY_MS = 1000;
let isConnected = true;
/** The value of `state.font` that was last asked for. */
let asked = null;

export async function followFont() {
  let waiting = new AbortController();
  // A browser allows few connections to one address, so a hidden page gives its own up.
  document.addEventListener("visibilitychange", () => waiting.abort());
  onChange(() => state.font !== asked && waiting.abort());
  for (;;) {
    waiting = new AbortController();
    if (document.hidden && font.revision !== null) {
      await new Promise((resume) => waiting.signal.addEventListener("abort", resume));
      continue;
    }
    try {
      await receive(waiting.signal);
    } catch {
      if (waiting.signal.aborted) continue;
      isConnected = false;
      show();
      await new Promise((resume) => setTimeout(resume, RETRY_MS));
    }
  }
}

/** The server holds this request until it has news. */
async function receive(signal) {
  asked = state.font;
  const isKnown = font.revision !== null && isConnected;
  // The address may be from a run that showed more fonts.
  const { fonts } = isKnown ? font : await get(url("font", {}), signal);
  const place = Object.hasOwn(fonts, asked) ? Number(asked) || 0 : 0;
  const news = await get(url("font", { font: place, ...(isKnown && place === font.place && { after: font.revision }) }), signal);
  if (news.generation !== font.generation) {
    const glyphs = await get(url("glyphs", { font: place }), signal);
    // Saved again between the two requests.
    if (glyphs.generation !== news.generation) return;
    const characters = glyphs.names.map(() => null);
    for (const [code, id] of glyphs.cmap) characters[id] ??= code;
    Object.assign(news, { names: glyphs.names, cmap: new Map(glyphs.cmap), characters });
  }
  Object.assign(font, news, { place, changed: new Set(news.changed) });
  isConnected = true;
  notify();
}

function show() {
  const [status, problem] = [byId("status"), byId("problem")];
  problem.hidden = isConnected && !font.error;
  problem.firstChild.textContent = isConnected
    ? "The last save cannot be read. This is the font as it was before."
    : "arcglyph view has stopped. Start it again, and this page will carry on.";
  say(problem.lastChild, isConnected ? font.error : "");

  showWarnings();

  let [kind, words] = ["live", font.file ? `Watching ${font.file}` : "Not watching"];
  if (font.fonts?.length > 1) words = `Watching ${font.fonts.length} fonts`;
  if (!isConnected) [kind, words] = ["gone", "Not connected"];
  else if (font.compiling) [kind, words] = ["busy", `Compiling the layout of ${font.file}`];
  else if (font.error) [kind, words] = ["broken", `Cannot read ${font.file}`];
  status.dataset.state = kind;
  if (status.textContent !== words) status.textContent = words;

  const changes = [];
  if (font.changed.size) changes.push(`${counted(font.changed.size, "glyph")} changed`);
  if (font.removed) changes.push(`${font.removed.toLocaleString("en")} removed`);
  say(byId("changes"), changes.join(", "));
}

/** The first of a source's warnings stands in one line, which opens to show the rest. */
function showWarnings() {
  const [first, ...rest] = font.warnings ?? [];
  const [summary, list] = byId("warnings").children;
  byId("warnings").hidden = !first;
  summary.firstChild.textContent = counted(rest.length + 1, "warning");
  summary.lastChild.textContent = first ?? "";
  list.textContent = rest.join("\n");
}

onChange(show);
byId("changes").addEventListener("click", () => update({ view: "grid", filter: "changed", search: "" }));
