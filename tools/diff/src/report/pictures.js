// The four panels of one change. All share a frame, in pixels from the origin with y up.

const OLD_COLOR = [224, 86, 11];
const NEW_COLOR = [11, 111, 224];
const SHARED_INK = 0.16;
const FAINTEST_CHANGE = 0.5;
const LINE_PANEL_HEIGHT = 96;

function svgElement(tag, attributes) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return node;
}

function frameAround(sides, size, square) {
  const boxes = sides.filter((side) => side?.png);
  const margin = Math.ceil(size / 12);
  let left = Math.min(0, ...boxes.map((box) => box.left)) - margin;
  let top = Math.max(Math.ceil(size * 0.7), ...boxes.map((box) => box.top)) + margin;
  let width = Math.max(0, ...boxes.map((box) => box.left + box.width)) + margin - left;
  let height = top - Math.min(0, ...boxes.map((box) => box.top - box.height)) + margin;
  if (square) {
    const side = Math.max(width, height);
    left -= (side - width) >> 1;
    top += (side - height) >> 1;
    width = height = side;
  }
  return { left, top, width, height };
}

function blankCanvas({ width, height }) {
  return Object.assign(document.createElement("canvas"), { width, height });
}

// How much each pixel of the frame darkens white paper: red, green, blue and a spare byte.
async function inkOf(side, frame) {
  if (!side?.png) return new Uint8Array(4 * frame.width * frame.height);
  const image = new Image();
  image.src = `data:image/png;base64,${side.png}`;
  await image.decode();
  const context = blankCanvas(frame).getContext("2d", { willReadFrequently: true });
  context.drawImage(image, side.left - frame.left, frame.top - side.top);
  const { data } = context.getImageData(0, 0, frame.width, frame.height);
  return side.color ? data.map((level, i) => ((255 - level) * data[i | 3]) / 255) : data;
}

function painted(frame, colorAt) {
  const canvas = blankCanvas(frame);
  const pixels = new ImageData(frame.width, frame.height);
  for (let i = 0; i < frame.width * frame.height; i++) {
    const [color, strength] = colorAt(i);
    for (let c = 0; c < 3; c++) pixels.data[4 * i + c] = 255 + (color[c] - 255) * strength;
    pixels.data[4 * i + 3] = 255;
  }
  canvas.getContext("2d").putImageData(pixels, 0, 0);
  return canvas;
}

// A change of a few levels would be invisible at its true strength, so it starts from half.
function overlayOf(before, after, frame, threshold) {
  return painted(frame, (i) => {
    const gains = [0, 1, 2].map((channel) => after[4 * i + channel] - before[4 * i + channel]);
    const gain = gains.reduce((most, next) => (Math.abs(next) > Math.abs(most) ? next : most));
    if (Math.abs(gain) < threshold) return [[0, 0, 0], (SHARED_INK * Math.max(...after.subarray(4 * i, 4 * i + 3))) / 255];
    const strength = FAINTEST_CHANGE + ((1 - FAINTEST_CHANGE) * Math.abs(gain)) / 255;
    return [gain > 0 ? NEW_COLOR : OLD_COLOR, strength];
  });
}

function outlinesOf(picture, frame) {
  const whole = [frame.left, -frame.top, frame.width, frame.height];
  const svg = svgElement("svg", { viewBox: whole.join(" "), role: "img", "aria-label": "Both outlines" });
  const axes = `M${frame.left} 0h${frame.width}M0 ${-frame.top}v${frame.height}`;
  svg.append(svgElement("path", { class: "guide", d: axes }));
  for (const name of ["old", "new"]) {
    const side = picture[name];
    if (!side?.outline) continue;
    const transform = `scale(${side.scale} ${-side.scale})`;
    svg.append(svgElement("path", { class: name, d: side.outline, transform }));
  }
  if (picture.changed) zoomOnClick(svg, whole, picture.changed);
  return svg;
}

function zoomOnClick(svg, whole, [left, bottom, right, top]) {
  const [, , width, height] = whole;
  const share = Math.max((right - left + 4) / width, (top - bottom + 4) / height, 0.1);
  if (share > 0.8) return;
  const close = [(left + right - width * share) / 2, (-top - bottom - height * share) / 2, width * share, height * share];
  const toggle = () => svg.setAttribute("viewBox", (svg.classList.toggle("zoomed") ? close : whole).join(" "));
  svg.classList.add("zoomable");
  svg.setAttribute("tabindex", 0);
  svg.addEventListener("click", toggle);
  svg.addEventListener("keydown", (event) => event.key === "Enter" && toggle());
}

// The canvases of old, new and overlay, the SVG of the outlines, and a canvas to blink in.
async function panelsOf(picture, threshold, isLine) {
  const frame = frameAround([picture.old, picture.new], picture.size, !isLine);
  const [before, after] = await Promise.all([picture.old, picture.new].map((side) => inkOf(side, frame)));
  const plain = (ink) => painted(frame, (i) => [[0, 1, 2].map((channel) => 255 - ink[4 * i + channel]), 1]);
  const panels = {
    old: plain(before),
    new: plain(after),
    overlay: overlayOf(before, after, frame, threshold),
    outlines: outlinesOf(picture, frame),
    stage: blankCanvas(frame),
  };
  for (const panel of Object.values(panels)) {
    panel.classList.toggle("magnified", frame.height < LINE_PANEL_HEIGHT);
    if (isLine) Object.assign(panel.style, { width: `${(frame.width * LINE_PANEL_HEIGHT) / frame.height}px`, maxWidth: "100%" });
  }
  return panels;
}

// The old and the new example of a font change, and one over the other, in thousandths of an em.
function drawingsOf({ bounds: [left, bottom, right, top], pixel, ...sides }) {
  const margin = 120;
  const height = top - bottom + 2 * margin;
  const width = Math.max(right - left + 2 * margin, 1.6 * height);
  const x = (left + right - width) / 2;
  let guides = `M${x} 0h${width}`;
  for (let at = pixel * Math.ceil(x / pixel); pixel && at < x + width; at += pixel) guides += `M${at} ${bottom - margin}v${height}`;
  for (let at = pixel * Math.ceil((bottom - margin) / pixel); pixel && at < top + margin; at += pixel) guides += `M${x} ${at}h${width}`;
  const panel = (label, ...names) => {
    const svg = svgElement("svg", { class: "example", viewBox: `${x} ${-top - margin} ${width} ${height}`, role: "img", "aria-label": label });
    const add = (className, d) => svg.append(svgElement("path", { class: className, d, transform: "scale(1 -1)" }));
    const present = names.filter((name) => sides[name]);
    add("guide", guides);
    if (present.length) add("rest", sides[present.at(-1)].rest);
    for (const name of present) add(`focus ${name}`, sides[name].focus);
    return svg;
  };
  const both = panel("Old and new", "old", "new");
  both.classList.add("both");
  return { old: panel("Old", "old"), new: panel("New", "new"), both };
}
