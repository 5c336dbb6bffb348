// The list of changes. Only one page of it is ever in the document, so its length does not matter.

const PAGE_LENGTH = 40;
const BLINK_MILLISECONDS = 500;

const byId = (id) => document.getElementById(id);
const report = JSON.parse(byId("data").textContent);
const state = { kind: "all", query: "", page: 0, blink: null, showing: "overlay", stages: [] };

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

function figure(panel, ...caption) {
  return element("figure", "", element("div", "", panel), element("figcaption", "", ...caption));
}

function showOnStage({ panels, caption }) {
  panels.stage.getContext("2d").drawImage(panels[state.showing], 0, 0);
  const legend = ["Overlay: ", element("span", "old", "ink lost"), ", ", element("span", "new", "ink gained")];
  const blinking = ["Blink: ", element("span", state.showing, state.showing)];
  caption.replaceChildren(...(state.showing === "overlay" ? legend : blinking));
}

async function addPanels(card, entry) {
  const { picture } = entry;
  const panels = await panelsOf(picture, report.threshold, entry.kind === "line");
  const stage = { panels, caption: element("span", "") };
  const zoomHint = panels.outlines.classList.contains("zoomable") ? ", click to zoom" : "";
  const hasOutline = picture.old?.outline || picture.new?.outline;
  card.append(element("div", "panels",
    figure(panels.old, element("span", "old", "Old"), picture.old ? "" : ": absent"),
    figure(panels.new, element("span", "new", "New"), picture.new ? "" : ": absent"),
    figure(panels.stage, stage.caption),
    ...(hasOutline ? [figure(panels.outlines, `Outlines${zoomHint}`)] : [])));
  if (card.isConnected) state.stages.push(stage);
  showOnStage(stage);
}

function addDrawings(card, { drawing }) {
  const panels = drawingsOf(drawing);
  card.append(element("div", "panels",
    figure(panels.old, element("span", "old", "Old"), drawing.old ? "" : ": not recorded"),
    figure(panels.new, element("span", "new", "New")),
    figure(panels.both, "Overlay")));
}

function cardOf(entry) {
  const facts = entry.facts.flatMap(([name, value]) => [element("dt", "", name), element("dd", "", value)]);
  const title = element("div", "", element("h2", "", element("bdi", "", entry.title)), element("p", "quiet", entry.style ? `${entry.style} · ${entry.subtitle}` : entry.subtitle));
  const layout = entry.picture ? entry.kind : entry.drawing ? "rule" : facts.length ? "bare" : "plain";
  const card = element("article", layout, element("section", "", title, element("dl", "", ...facts)));
  if (entry.picture) addPanels(card, entry);
  if (entry.drawing) addDrawings(card, entry);
  return card;
}

function matches(entry) {
  if (state.kind !== "all" && entry.kind !== state.kind) return false;
  const query = state.query.trim();
  if (!query || entry.style === query || entry.glyphs.includes(query)) return true;
  // One character means that character, not every name that is spelled with it.
  if ([...query].length === 1 && entry.kind !== "line") {
    const code = query.codePointAt(0).toString(16).toUpperCase().padStart(4, "0");
    return entry.title === query || String(entry.id) === query || entry.characters.includes(`U+${code}`);
  }
  const lower = query.toLowerCase();
  return entry.title.toLowerCase().includes(lower) || String(entry.id) === query
    || entry.characters.includes(query.toUpperCase());
}

function show(change) {
  Object.assign(state, { page: 0, stages: [] }, change);
  const entries = report.entries.filter(matches);
  const first = state.page * PAGE_LENGTH;
  const shown = entries.slice(first, first + PAGE_LENGTH);
  const nothing = element("p", "quiet", report.entries.length ? "Nothing matches." : "");
  byId("list").replaceChildren(...(shown.length ? shown.map(cardOf) : [nothing]));
  byId("range").value = shown.length ? `${first + 1}–${first + shown.length} of ${entries.length}` : "0";
  byId("previous").disabled = first === 0;
  byId("next").disabled = first + shown.length === entries.length;
  for (const button of byId("kinds").children) button.ariaPressed = button.value === state.kind;
  scrollTo(0, Math.min(scrollY, document.querySelector("header").offsetHeight));
}

function toggleBlink() {
  const put = (showing) => {
    state.showing = showing;
    state.stages.forEach(showOnStage);
    document.body.dataset.showing = showing;
  };
  const alternate = () => put(state.showing === "old" ? "new" : "old");
  state.blink = state.blink ? clearInterval(state.blink) : setInterval(alternate, BLINK_MILLISECONDS);
  byId("blink").ariaPressed = Boolean(state.blink);
  put(state.blink ? "old" : "overlay");
}

function start() {
  document.title = `${report.summary}: ${report.new}`;
  byId("summary").textContent = report.summary;
  byId("old-name").textContent = report.old;
  byId("new-name").textContent = report.new;
  byId("settings").textContent = report.settings;
  byId("notes").append(...report.notes.map((note) => element("li", "", note)));
  if (!report.entries.length) return document.querySelector("nav").remove();

  const labels = {
    all: "All", changed: "Changed", added: "Added", removed: "Removed", line: "Lines", substitution: "Substitutions",
    kerning: "Kerning", mark: "Marks", hinting: "Hinting", metrics: "Metrics", axes: "Axes", names: "Names",
  };
  for (const [kind, label] of Object.entries(labels)) {
    const total = report.entries.filter((entry) => kind === "all" || entry.kind === kind).length;
    const button = Object.assign(element("button", "", `${label} ${total}`), { value: kind });
    button.addEventListener("click", () => show({ kind }));
    if (total) byId("kinds").append(button);
  }
  byId("search").addEventListener("input", (event) => show({ query: event.target.value }));
  byId("previous").addEventListener("click", () => show({ page: state.page - 1 }));
  byId("next").addEventListener("click", () => show({ page: state.page + 1 }));
  byId("blink").addEventListener("click", toggleBlink);
  addEventListener("keydown", (event) => {
    if (event.target === byId("search") || event.ctrlKey || event.metaKey || event.altKey) return;
    byId({ b: "blink", ArrowLeft: "previous", ArrowRight: "next" }[event.key])?.click();
  });
  show({});
}

start();
