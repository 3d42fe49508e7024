// The viewer of a coverage map, on Leaflet. page_data.c writes its data. Points are [x, y], in metres from the
// middle of the grid. Users' text only ever goes into textContent.
"use strict";

const NO_VALUE = -32768;
const FULL_LIGHT = 128;
const PLACES = ["outdoors", "indoors", "no floor here"];
const INDOORS_COLOUR = 0xb4b4b4;
const SECTOR_RADIUS = 22; // pixels
const MAST_RADIUS = 5;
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
for (const layer of data.layers) {
  layer.walls = new Float32Array(decode(layer.walls));
  layer.where = new Uint8Array(decode(layer.where));
  layer.shade &&= new Uint8Array(decode(layer.shade));
}
const chosen = { panel: 0, layer: 0 };
let shown; // the panel
let servers = [];

/** @param {object} panel @returns {Int16Array} its values in the layer that is chosen, in steps */
function valuesOf(panel) {
  const values = panel.layers[chosen.layer];
  return (panel.layers[chosen.layer] = typeof values === "string" ? new Int16Array(decode(values)) : values);
}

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
  const tiles = new Map();
  layer.on("tileunload", (event) => tiles.delete(event.tile));
  layer.repaint = () => tiles.forEach((tile, canvas) => paint(canvas, tile)); // in place, so that nothing blinks
  layer.createTile = (tile) => paint(document.createElement("canvas"), tile);
  const paint = (canvas, tile) => {
    tiles.set(canvas, tile);
    const size = (canvas.width = canvas.height = layer.getTileSize().x);
    const corner = (x, y) => pointOf(map.unproject([(tile.x + x) * size, (tile.y + y) * size], tile.z));
    const start = corner(0, 0);
    const pixelToward = (end) => [(end[0] - start[0]) / size, (end[1] - start[1]) / size];
    draw(canvas.getContext("2d"), start, pixelToward(corner(1, 0)), pixelToward(corner(0, 1)));
    return canvas;
  };
  return layer;
}

/** @param {number} steps @returns {number} 0xRRGGBB */
function colourOf(steps) {
  if (shown.edges) return shown.colours[shown.edges.filter((edge) => steps * shown.step >= edge).length];
  if (shown.names) return shown.colours[steps];
  const [low, high] = shown.range;
  const share = Math.min(1, Math.max(0, (steps * shown.step - low) / (high - low)));
  return shown.colours[Math.round(share * (shown.colours.length - 1))];
}

const cellLayer = canvasLayer((context, start, right, down) => {
  const size = context.canvas.width;
  const image = context.createImageData(size, size);
  const { where, shade } = data.layers[chosen.layer];
  const values = shown ? valuesOf(shown) : [];
  for (let y = 0.5, at = 0; y < size; y++)
    for (let x = 0.5, last = -1, colour = -1; x < size; x++, at += 4) {
      const cell = cellAt(start[0] + x * right[0] + y * down[0], start[1] + x * right[1] + y * down[1]);
      if (cell < 0 || cell >= values.length) continue;
      if (cell !== last) colour = values[cell] !== NO_VALUE ? colourOf(values[cell]) : PLACES[where[cell]] === "indoors" ? INDOORS_COLOUR : -1;
      last = cell;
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
  const { walls } = data.layers[chosen.layer];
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

/** @param {object[]} list */
function setServers(list) {
  for (const server of servers) server.label.remove();
  servers = list;
  for (const server of servers) server.label = add("div", symbols, { className: "name", textContent: server.name });
  for (const server of servers) server.half = L.point(server.label.offsetWidth / 2, server.label.offsetHeight / 2);
  drawServers();
}

/** @param {object} server @returns {number | undefined} radians clockwise from the screen's right, if it aims */
function angleOf({ at, heading }) {
  if (heading[0] === 0 && heading[1] === 0) return undefined;
  const zoom = map.getZoom();
  const ahead = map.project(placeOf([at[0] + heading[0], at[1] + heading[1]]), zoom).subtract(map.project(placeOf(at), zoom));
  return Math.atan2(ahead.y, ahead.x);
}

/** Puts a name beside its sector, or hides it where it would cover another.
 * @param {object} server @param {L.Point} mast @param {number} angle @param {L.Bounds[]} taken */
function placeLabel({ label, half }, mast, angle, taken) {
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
  for (const server of servers) {
    const mast = map.latLngToContainerPoint(placeOf(server.at));
    const aims = angleOf(server) !== undefined;
    const angle = angleOf(server) ?? 0;
    context.beginPath();
    if (aims) context.moveTo(mast.x, mast.y);
    if (aims) context.arc(mast.x, mast.y, SECTOR_RADIUS, angle - SECTOR_HALF_ANGLE, angle + SECTOR_HALF_ANGLE);
    else context.arc(mast.x, mast.y, SECTOR_RADIUS / 3, 0, 2 * Math.PI);
    context.closePath();
    Object.assign(context, { strokeStyle: "#fff", lineWidth: 4 }).stroke();
    Object.assign(context, { fillStyle: server.isOn ? css(server.colour) : "#fff" }).fill();
    Object.assign(context, { strokeStyle: "#202020", lineWidth: 1 }).stroke();
    placeLabel(server, mast, angle, taken);
    if (!data.isLive) continue;
    context.beginPath();
    context.arc(mast.x, mast.y, MAST_RADIUS, 0, 2 * Math.PI);
    Object.assign(context, { fillStyle: "#202020" }).fill();
    Object.assign(context, { strokeStyle: "#fff" }).stroke();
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

function drawKey() {
  key.replaceChildren();
  if (shown.edges) add("div", key, { textContent: shown.unit });
  if (shown.names) {
    shown.names.forEach((name, index) => {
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
  for (const value of [low, (low + high) / 2, high]) add("span", ticks, { textContent: +value.toPrecision(4) });
}

/** @param {string} text @param {object} properties of the input @param {Function} onChange */
function addChoice(text, properties, onChange) {
  const label = add("label", choices);
  const input = add("input", label, properties);
  label.append(" " + text);
  input.addEventListener("input", () => onChange(input));
}

/** @param {object} panel */
function showPanel(panel) {
  shown = panel;
  cellLayer.repaint();
  drawKey();
}

/** Shows what is chosen. The live page has its own way. */
let refresh = () => {
  showPanel(data.panels[chosen.panel]);
  setServers((shown.isEarlier && data.earlierServers) || data.servers);
};

/** @param {HTMLElement} parent @param {string} id @param {string[]} texts @param {Function} onChange */
function addMenu(parent, id, texts, onChange) {
  const menu = add("select", parent, { id, ariaLabel: id });
  for (const text of texts) add("option", menu, { textContent: text });
  menu.addEventListener("input", () => onChange(menu.selectedIndex));
  return menu;
}

if (data.layers.length > 1)
  addMenu(choices, "layer", data.layers.map((layer) => layer.name), (index) => {
    chosen.layer = index;
    wallLayer.repaint();
    refresh();
  });
addMenu(choices, "panel", data.panels.map((panel) => panel.title), (index) => {
  chosen.panel = index;
  refresh();
});
add("hr", choices);
addChoice("Buildings", { type: "checkbox", checked: true }, (box) => (box.checked ? wallLayer.addTo(map) : wallLayer.remove()));
addChoice("Transmitters", { type: "checkbox", checked: true }, (box) => (symbols.style.opacity = box.checked ? 1 : 0));
if (placed) L.control.scale({ imperial: false, position: "bottomright" }).addTo(map);
// OpenStreetMap's tile policy asks for a Referer, which a page that is opened from a file cannot send.
if (placed && location.protocol === "file:") add("small", choices, { textContent: "For a street map, open this page from a web server." });
else if (placed) {
  // Nothing is fetched until this is asked for.
  const streets = L.tileLayer("https://tile.openstreetmap.org/{z}/{x}/{y}.png", {
    zIndex: 1,
    maxNativeZoom: 19,
    maxZoom: 26,
    referrerPolicy: "strict-origin",
    attribution: '© <a href="https://www.openstreetmap.org/copyright" rel="noreferrer">OpenStreetMap</a> contributors',
  });
  // Older Leaflets pass over that option.
  streets.on("tileloadstart", (event) => (event.tile.referrerPolicy = "strict-origin"));
  addChoice("Street map (needs the network)", { type: "checkbox" }, (box) => {
    if (box.checked) streets.addTo(map);
    else streets.remove();
    cellLayer.setOpacity(box.checked ? 0.65 : 1);
  });
}

/** @param {L.LatLng} place */
function showValues(place) {
  const [x, y] = pointOf(place);
  const cell = cellAt(x, y);
  const lines = [`x ${(x + data.middle[0]).toFixed(1)} m, y ${(y + data.middle[1]).toFixed(1)} m`];
  if (placed) lines.push(`${place.lat.toFixed(6)}, ${place.wrap().lng.toFixed(6)}`);
  if (cell >= 0) lines.push(PLACES[data.layers[chosen.layer].where[cell]]);
  const known = cell < 0 || !shown ? [] : data.isLive ? [shown] : data.panels;
  if (known.length && valuesOf(known[0])[cell] === NO_VALUE) lines.push("no signal");
  for (const panel of known) {
    const steps = valuesOf(panel)[cell] ?? NO_VALUE;
    if (steps === NO_VALUE) continue;
    const number = steps * panel.step;
    const value = panel.names && !panel.edges ? panel.names[steps] : panel.step < 0.001 ? number.toPrecision(3) : number.toFixed(1);
    const when = panel.title.match(/^(Before|After|Change): /)?.[0] ?? "";
    lines.push(`${when}${panel.unit || "kind of path"}: ${value}`);
  }
  readout.textContent = lines.join("\n");
}
map.on("mousemove click", (event) => showValues(event.latlng));

readout.textContent = "Point at the map to see its values.";
if (!data.isLive) refresh();
