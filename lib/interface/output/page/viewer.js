// The viewer of a coverage map, on Leaflet. map_html.c writes its data. Points are [x, y], in metres from the
// middle of the grid. Users' text only ever goes into textContent.
"use strict";

const NO_VALUE = -32768;
const FULL_LIGHT = 128;
const INDOORS_COLOUR = 0xb4b4b4;
const SECTOR_RADIUS = 22; // pixels
const SECTOR_HALF_ANGLE = 0.42; // radians

/** @param {string} base64 @returns {ArrayBuffer} */
function decode(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes.buffer;
}

const data = JSON.parse(document.getElementById("data").textContent);
const [columns, rows, step] = data.grid;
const placed = "latitude" in data;
const walls = new Float32Array(decode(data.walls));
const indoors = new Uint8Array(decode(data.indoors));
const shade = data.shade && new Uint8Array(decode(data.shade));
for (const layer of data.layers) layer.values = new Int16Array(decode(layer.values));
let shown = data.layers[0];

// ---- Between the grid and the map ----

/** @param {number[]} term @param {number[]} point @returns {number} */
function quadratic(term, [x, y]) {
  return term[0] + term[1] * x + term[2] * y + term[3] * x * x + term[4] * x * y + term[5] * y * y;
}

/** @param {number[]} point @returns {L.LatLng} */
function placeOf(point) {
  return placed
    ? L.latLng(quadratic(data.latitude, point), quadratic(data.longitude, point))
    : L.latLng(point[1], point[0]);
}

/** The linear terms dominate, so a few steps with their inverse settle it.
 * @param {L.LatLng} place @returns {number[]} */
function pointOf(place) {
  if (!placed) return [place.lng, place.lat];
  const [east, north] = [data.longitude, data.latitude];
  const determinant = east[1] * north[2] - east[2] * north[1];
  const point = [0, 0];
  for (let pass = 0; pass < 5; pass++) {
    const missEast = place.lng - quadratic(east, point);
    const missNorth = place.lat - quadratic(north, point);
    point[0] += (north[2] * missEast - east[2] * missNorth) / determinant;
    point[1] += (east[1] * missNorth - north[1] * missEast) / determinant;
  }
  return point;
}

/** @param {number} x @param {number} y @returns {number} the cell, or -1 outside the grid */
function cellAt(x, y) {
  const column = Math.floor(x / step + columns / 2);
  const row = Math.floor(y / step + rows / 2);
  return column >= 0 && column < columns && row >= 0 && row < rows ? row * columns + column : -1;
}

const map = L.map("map", { crs: placed ? L.CRS.EPSG3857 : L.CRS.Simple, minZoom: -20, maxZoom: 26, zoomSnap: 0.25 });
const corners = [[-1, -1], [-1, 1], [1, -1], [1, 1]];
map.fitBounds(corners.map(([x, y]) => placeOf([(x * columns * step) / 2, (y * rows * step) / 2])));
map.setMinZoom(map.getZoom() - 2);

// ---- The cells and the walls ----

/** A layer of canvases. `draw` gets a tile's context, the point at its top left, and the metres of one pixel
 * to the right and of one down.
 * @param {Function} draw @param {number} zIndex @returns {L.GridLayer} */
function canvasLayer(draw, zIndex) {
  const layer = L.gridLayer({ zIndex, minZoom: -20, maxZoom: 26 });
  layer.createTile = (tile) => {
    const canvas = document.createElement("canvas");
    const size = (canvas.width = canvas.height = layer.getTileSize().x);
    const corner = (x, y) => pointOf(map.unproject([(tile.x + x) * size, (tile.y + y) * size], tile.z));
    const start = corner(0, 0);
    const pixelToward = (end) => [(end[0] - start[0]) / size, (end[1] - start[1]) / size];
    draw(canvas.getContext("2d"), start, pixelToward(corner(1, 0)), pixelToward(corner(0, 1)));
    return canvas;
  };
  return layer;
}

/** @param {number} cell @returns {number} 0xRRGGBB, or -1 for none */
function colourOf(cell) {
  const steps = shown.values[cell];
  if (steps === NO_VALUE) return indoors[cell] ? INDOORS_COLOUR : -1;
  if (shown.names || shown.ofServers) return shown.colours[steps];
  const [low, high] = shown.range;
  const share = Math.min(1, Math.max(0, (steps * shown.step[0] - low) / (high - low)));
  return shown.colours[Math.round(share * (shown.colours.length - 1))];
}

const cellLayer = canvasLayer((context, start, right, down) => {
  const size = context.canvas.width;
  const image = context.createImageData(size, size);
  for (let y = 0.5, at = 0; y < size; y++)
    for (let x = 0.5; x < size; x++, at += 4) {
      const cell = cellAt(start[0] + x * right[0] + y * down[0], start[1] + x * right[1] + y * down[1]);
      const colour = cell < 0 ? -1 : colourOf(cell);
      if (colour < 0) continue;
      const light = shade ? shade[cell] / FULL_LIGHT : 1;
      image.data[at] = (colour >> 16) * light;
      image.data[at + 1] = ((colour >> 8) & 255) * light;
      image.data[at + 2] = (colour & 255) * light;
      image.data[at + 3] = 255;
    }
  context.putImageData(image, 0, 0);
}, 2).addTo(map);

const wallLayer = canvasLayer((context, start, right, down) => {
  const size = context.canvas.width;
  const toPixels = new DOMMatrix([...right, ...down, ...start]).inverse();
  const { a, b, c, d, e, f } = toPixels;
  for (let i = 0; i < walls.length; i += 4) {
    const x0 = a * walls[i] + c * walls[i + 1] + e, y0 = b * walls[i] + d * walls[i + 1] + f;
    const x1 = a * walls[i + 2] + c * walls[i + 3] + e, y1 = b * walls[i + 2] + d * walls[i + 3] + f;
    if (Math.max(x0, x1) < 0 || Math.max(y0, y1) < 0 || Math.min(x0, x1) > size || Math.min(y0, y1) > size) continue;
    context.moveTo(x0, y0);
    context.lineTo(x1, y1);
  }
  context.lineWidth = Math.min(1.4, Math.max(0.4, 0.5 / Math.hypot(...right)));
  context.strokeStyle = "#202020";
  context.stroke();
}, 3).addTo(map);

// ---- The transmitters ----

/** @param {string} tag @param {HTMLElement} parent @param {object} [properties] @returns {HTMLElement} */
function add(tag, parent, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

/** @param {number} colour @returns {string} */
function css(colour) {
  return "#" + colour.toString(16).padStart(6, "0");
}

const symbols = add("div", map.getContainer(), { className: "symbols" });
const symbolCanvas = add("canvas", symbols);
for (const server of data.servers) server.label = add("div", symbols, { className: "name", textContent: server.name });

/** Puts a name beside its sector, or hides it where it would cover another.
 * @param {HTMLElement} label @param {L.Point} mast @param {number} angle @param {L.Bounds[]} taken */
function placeLabel(label, mast, angle, taken) {
  const half = L.point(label.offsetWidth / 2, label.offsetHeight / 2);
  const out = L.point(Math.cos(angle), Math.sin(angle));
  const reach = Math.min((SECTOR_RADIUS + half.x) / Math.abs(out.x), (SECTOR_RADIUS + half.y) / Math.abs(out.y));
  const middle = mast.add(out.multiplyBy(reach));
  const box = L.bounds(middle.subtract(half), middle.add(half));
  const free = !taken.some((other) => other.overlaps(box));
  if (free) taken.push(box);
  label.style.visibility = free ? "" : "hidden";
  label.style.transform = `translate(${Math.round(box.min.x)}px, ${Math.round(box.min.y)}px)`;
}

function drawServers() {
  const size = map.getSize();
  [symbolCanvas.width, symbolCanvas.height] = [size.x, size.y];
  const context = symbolCanvas.getContext("2d");
  const taken = [];
  for (const { at, heading, colour, label } of data.servers) {
    const mast = map.latLngToContainerPoint(placeOf(at));
    const aims = heading[0] !== 0 || heading[1] !== 0;
    const zoom = map.getZoom();
    const ahead = map.project(placeOf([at[0] + heading[0], at[1] + heading[1]]), zoom).subtract(map.project(placeOf(at), zoom));
    const angle = Math.atan2(ahead.y, ahead.x);
    context.beginPath();
    if (aims) context.moveTo(mast.x, mast.y);
    if (aims) context.arc(mast.x, mast.y, SECTOR_RADIUS, angle - SECTOR_HALF_ANGLE, angle + SECTOR_HALF_ANGLE);
    else context.arc(mast.x, mast.y, SECTOR_RADIUS / 3, 0, 2 * Math.PI);
    context.closePath();
    Object.assign(context, { strokeStyle: "#fff", lineWidth: 4 }).stroke();
    Object.assign(context, { fillStyle: css(colour) }).fill();
    Object.assign(context, { strokeStyle: "#202020", lineWidth: 1 }).stroke();
    placeLabel(label, mast, angle, taken);
  }
}
map.on("move zoom resize viewreset", drawServers);

// ---- The controls ----

/** @param {string} position @param {string} id @returns {HTMLElement} */
function addBox(position, id) {
  const box = Object.assign(document.createElement("div"), { className: "box", id });
  L.DomEvent.disableClickPropagation(box).disableScrollPropagation(box);
  Object.assign(L.control({ position }), { onAdd: () => box }).addTo(map);
  return box;
}

const choices = addBox("topright", "choices");
const key = addBox("topright", "key");
const readout = addBox("bottomleft", "readout");

/** @param {object} layer @returns {string[] | undefined} */
function namesOf(layer) {
  return layer.ofServers ? data.servers.map((server) => server.name) : layer.names;
}

function drawKey() {
  key.replaceChildren();
  const names = namesOf(shown);
  if (names) {
    names.forEach((name, index) => {
      const row = add("div", key);
      add("span", row, { className: "swatch" }).style.background = css(shown.colours[index]);
      add("span", row, { textContent: name });
    });
    return;
  }
  add("div", key, { textContent: shown.unit });
  add("div", key, { className: "ramp" }).style.background = `linear-gradient(to right, ${shown.colours.map(css)})`;
  const ticks = add("div", key, { className: "ticks" });
  const [low, high] = shown.range;
  for (const value of [low, (low + high) / 2, high]) add("span", ticks, { textContent: value });
}

/** @param {string} text @param {object} properties of the input @param {Function} onChange */
function addChoice(text, properties, onChange) {
  const label = add("label", choices);
  const input = add("input", label, properties);
  label.append(" " + text);
  input.addEventListener("input", () => onChange(input));
}

for (const layer of data.layers)
  addChoice(layer.title, { type: "radio", name: "layer", checked: layer === shown }, () => {
    shown = layer;
    cellLayer.redraw();
    drawKey();
  });
add("hr", choices);
addChoice("Buildings", { type: "checkbox", checked: true }, (box) => (box.checked ? wallLayer.addTo(map) : wallLayer.remove()));
addChoice("Transmitters", { type: "checkbox", checked: true }, (box) => (symbols.style.opacity = box.checked ? 1 : 0));
if (placed) {
  // Nothing is fetched until this is asked for.
  const streets = L.tileLayer("https://tile.openstreetmap.org/{z}/{x}/{y}.png", {
    zIndex: 1,
    maxNativeZoom: 19,
    maxZoom: 26,
    attribution: "© OpenStreetMap contributors",
  });
  addChoice("Street map (needs the network)", { type: "checkbox" }, (box) => {
    if (box.checked) streets.addTo(map);
    else streets.remove();
    cellLayer.setOpacity(box.checked ? 0.65 : 1);
  });
  L.control.scale({ imperial: false, position: "bottomright" }).addTo(map);
}

/** @param {L.LatLng} place */
function showValues(place) {
  const [x, y] = pointOf(place);
  const cell = cellAt(x, y);
  const lines = [`x ${(x + data.middle[0]).toFixed(1)} m, y ${(y + data.middle[1]).toFixed(1)} m`];
  if (placed) lines.push(`${place.lat.toFixed(6)}, ${place.wrap().lng.toFixed(6)}`);
  if (cell >= 0) lines.push(indoors[cell] ? "indoors" : "outdoors");
  if (cell >= 0 && data.layers[0].values[cell] === NO_VALUE) lines.push("no signal");
  for (const layer of cell < 0 ? [] : data.layers) {
    const steps = layer.values[cell];
    if (steps === NO_VALUE) continue;
    const value = namesOf(layer)?.[steps] ?? (steps * layer.step[0]).toFixed(1);
    lines.push(`${layer.unit || "kind of path"}: ${value}`);
  }
  readout.textContent = lines.join("\n");
}
map.on("mousemove click", (event) => showValues(event.latlng));

readout.textContent = "Point at the map to see its values.";
drawKey();
drawServers();
