// The glyph grid. Only the rows on screen exist, and each is one picture.

import { look, newestOnly, url } from "./api.js";
import { byId, clamp, codePoint, counted, element, picture, place, say } from "./dom.js";
import { chosenKinds, currentGlyph, foundKinds, listedGlyphs, openGlyph, selectGlyph, surveyFailure, surveyed } from "./glyphs.js";
import { font, onChange, state, update } from "./state.js";
import { segments } from "./widgets.js";

const LABEL_HEIGHT = 18;
const SPARE_ROWS = 2;
const MAX_COLUMNS = 64;
const NOTHING = {
  all: "No glyph matches.",
  changed: "Glyphs appear here when a save changes them.",
  slight: "No glyph here has a slight arc.",
  findings: "No glyph here has a finding.",
};

const [grid, rowsNode, searchField] = ["grid", "rows", "search"].map(byId);
const filter = segments(byId("filter"), "filter", { all: "All", changed: "Changed", slight: "Slight arcs", findings: "Findings" });

/** The rows that exist, by their number. */
const rows = new Map();
/** The grid's measures, in screen pixels. */
let [columns, cellSize, rowHeight] = [1, 1, 1];
let [wasShown, shownFor] = [false, null];

function makeCell(id) {
  const character = font.characters[id];
  const title = [font.names[id], character !== null && codePoint(character), `#${id}`].filter(Boolean).join(" · ");
  const attributes = { class: "cell", id: `cell-${id}`, role: "option", title, "data-id": id };
  return element("div", attributes, font.names[id]);
}

function makeRow(key, ids) {
  const node = element("div", { class: "row", role: "presentation" }, ...ids.map(makeCell));
  // The old picture stays until the new one is ready, so that dragging an axis does not flicker.
  const draw = newestOnly(async (query) => {
    const image = node.isConnected && (await picture(url("row.png", query)).catch(() => null));
    if (!image) return;
    node.querySelector("img")?.remove();
    node.append(image);
  });
  return { key, node, draw };
}

function drawRows() {
  const ids = listedGlyphs();
  const top = grid.scrollTop * devicePixelRatio;
  const first = Math.max(Math.floor(top / rowHeight) - SPARE_ROWS, 0);
  const last = Math.ceil((top + grid.clientHeight * devicePixelRatio) / rowHeight) + SPARE_ROWS;
  const end = Math.min(last, Math.ceil(ids.length / columns));
  for (const [number, row] of rows) {
    if (number >= first && number < end) continue;
    row.node.remove();
    rows.delete(number);
  }
  const [query, current] = [{ ...look(), cell: cellSize }, currentGlyph()];
  for (let number = first; number < end; number++) {
    const inRow = ids.slice(number * columns, (number + 1) * columns);
    const key = JSON.stringify([cellSize, inRow.map((id) => [id, font.names[id]])]);
    if (rows.get(number)?.key !== key) {
      rows.get(number)?.node.remove();
      rows.set(number, makeRow(key, inRow));
      rowsNode.append(place(rows.get(number).node, { top: number * rowHeight }));
    }
    const row = rows.get(number);
    row.draw({ ...query, ids: inRow.join(",") });
    inRow.forEach((id, column) => {
      row.node.children[column].classList.toggle("changed", font.changed.has(id));
      row.node.children[column].setAttribute("aria-selected", id === current);
    });
  }
  grid.setAttribute("aria-activedescendant", `cell-${current}`);
}

let shownKinds = null;

/** With no kind chosen, the filter keeps every finding but the font's styles. */
function showKinds() {
  const isStyle = (kind) => kind.startsWith("style:");
  const kinds = [...foundKinds()].map(([kind, ids]) => [kind, ids.length]).sort(([a], [b]) => isStyle(a) - isStyle(b) || a.localeCompare(b));
  const chip = ([kind, count]) => {
    const others = () => chosenKinds().filter((other) => other !== kind);
    const onclick = () => update({ kinds: (chosenKinds().includes(kind) ? others() : [...others(), kind]).join(",") });
    const name = isStyle(kind) ? `${kind.slice("style:".length)} (style)` : kind;
    return element("button", { value: kind, class: isStyle(kind) ? "style" : "", onclick }, name, " ", element("b", {}, count));
  };
  if (JSON.stringify(kinds) !== shownKinds) byId("kinds").replaceChildren(...kinds.map(chip));
  shownKinds = JSON.stringify(kinds);
  for (const button of byId("kinds").children) button.setAttribute("aria-pressed", chosenKinds().includes(button.value));
  byId("kinds").hidden = state.filter !== "findings" || !kinds.length;
}

function reveal(index) {
  const height = rowHeight / devicePixelRatio;
  const top = Math.floor(index / columns) * height;
  grid.scrollTop = clamp(grid.scrollTop, top + height - grid.clientHeight, top);
}

function show() {
  const isOpening = !wasShown;
  wasShown = state.view === "grid";
  if (!wasShown) return;
  const ids = listedGlyphs();
  columns = clamp(Math.round(grid.clientWidth / state.cell), 1, MAX_COLUMNS);
  cellSize = Math.max(Math.floor((grid.clientWidth * devicePixelRatio) / columns), 16);
  rowHeight = cellSize + Math.round(LABEL_HEIGHT * devicePixelRatio);
  place(rowsNode, { "--cell": cellSize, "--row": rowHeight, height: Math.ceil(ids.length / columns) * rowHeight });

  const listing = `${state.filter} ${state.kinds} ${state.search}`;
  if (listing !== shownFor) grid.scrollTop = 0;
  shownFor = listing;
  if (isOpening) {
    const row = Math.floor(Math.max(ids.indexOf(currentGlyph()), 0) / columns);
    grid.scrollTop = (Math.max(row - 2, 0) * rowHeight) / devicePixelRatio;
    grid.focus();
  }
  if (searchField.value !== state.search) searchField.value = state.search;
  filter.show();
  showKinds();
  const progress = surveyed() < 1 ? `, ${Math.floor(100 * surveyed())}% searched` : "";
  byId("count").textContent = counted(ids.length, "glyph") + progress;
  say(byId("no-glyphs"), ids.length || progress ? "" : surveyFailure() || NOTHING[state.filter]);
  drawRows();
}

function moveByKey(event) {
  const ids = listedGlyphs();
  const index = ids.indexOf(currentGlyph());
  const page = columns * Math.max(Math.floor((grid.clientHeight * devicePixelRatio) / rowHeight), 1);
  const steps = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns, PageUp: -page, PageDown: page };
  const step = { ...steps, Home: -ids.length, End: ids.length }[event.key];
  if (!ids.length || event.altKey || event.metaKey) return;
  if (event.key === "Enter") {
    openGlyph(ids[Math.max(index, 0)]);
  } else if (step) {
    const next = index < 0 && event.key !== "End" ? 0 : clamp(index + step, 0, ids.length - 1);
    reveal(next);
    selectGlyph(ids[next]);
  } else {
    return;
  }
  event.preventDefault();
}

grid.addEventListener("scroll", () => state.view === "grid" && drawRows());
grid.addEventListener("keydown", moveByKey);
grid.addEventListener("click", ({ target }) => target.dataset.id && openGlyph(Number(target.dataset.id)));
searchField.addEventListener("input", () => update({ search: searchField.value }));
searchField.addEventListener("keydown", (event) => {
  const [first] = listedGlyphs();
  if (first === undefined || event.isComposing || !["Enter", "ArrowDown"].includes(event.key)) return;
  event.preventDefault();
  grid.focus();
  (event.key === "Enter" ? openGlyph : selectGlyph)(first);
});
onChange(show);
