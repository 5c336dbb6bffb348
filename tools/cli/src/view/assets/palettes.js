// The palette menu of a colour font.

import { chosenPalette } from "./api.js";
import { byId, element } from "./dom.js";
import { font, onChange, state, update } from "./state.js";

const menu = byId("palette");
let builtFor = null;

function option({ name, dark }, index) {
  const words = name ? `${index}: ${name}` : `Palette ${index}`;
  return element("option", { value: index }, dark ? `${words}, for dark` : words);
}

function swatch(color) {
  const node = element("span", { title: color });
  node.style.background = color;
  return node;
}

menu.addEventListener("change", () => update({ palette: menu.value }));

onChange(() => {
  byId("palette-section").hidden = !font.has_pictures;
  const wanted = JSON.stringify(font.palettes);
  if (wanted !== builtFor) {
    builtFor = wanted;
    const options = font.palettes.length ? font.palettes.map(option) : [element("option", { value: 0 }, "Own colours")];
    menu.replaceChildren(...options, element("option", { value: "none" }, "No colour"));
  }
  menu.value = chosenPalette();
  // LCD and 1-bit pixels have no colours to choose.
  menu.disabled = state.mode !== "grey";
  byId("swatches").replaceChildren(...(font.palettes[menu.value]?.colors ?? []).map(swatch));
});
