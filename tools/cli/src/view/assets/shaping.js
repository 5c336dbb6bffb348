// The controls for script, language and direction.

import { get, newestOnly, url } from "./api.js";
import { byId, element } from "./dom.js";
import { font, onChange, state, update } from "./state.js";

const [script, language, direction] = ["script", "language", "direction"].map(byId);
let [scripts, listed] = [[], null];

function listScripts() {
  // The address may name a script that the font has no rules for.
  const codes = [...new Set(["", ...scripts, state.script])];
  if (codes.join() !== listed) script.replaceChildren(...codes.map((value) => element("option", { value }, value || "As the text")));
  listed = codes.join();
  script.value = state.script;
}

const listSystems = newestOnly(async (query) => {
  const systems = await get(url("systems", query)).catch(() => null);
  if (!systems) return;
  scripts = systems.scripts;
  byId("languages").replaceChildren(...systems.languages.map((value) => element("option", { value })));
  listScripts();
});

script.addEventListener("change", () => update({ script: script.value }));
direction.addEventListener("change", () => update({ direction: direction.value }));
language.addEventListener("input", () => update({ language: language.value }));

onChange(() => {
  if (state.view !== "text") return;
  // A source that is being compiled is about to have other rules.
  if (!font.compiling) listSystems({ font: font.place, generation: font.generation });
  listScripts();
  if (language.value !== state.language) language.value = state.language;
  direction.value = state.direction;
});
