// ---- The live page: what netview adds to the viewer. The server does all arithmetic. ----

const HANDLE_REACH = 60; // pixels
const POLL = 150; // milliseconds
const DRAWN_PATHS = 12;
const LISTED_SERVERS = 5;
const PROFILE_DEPTH = 40; // dB
const KINDS = [
  ["reflected", "#1f77b4"], ["diffracted", "#ff7f0e"], ["transmitted", "#2ca02c"],
  ["scattered", "#d62728"], ["rooftop", "#e377c2"], ["direct", "#202020"],
];
const DIALS = [
  { key: "azimuth", text: "Azimuth (°)", min: 0, max: 360, step: 1 },
  { key: "tilt", text: "Tilt (°)", min: -10, max: 30, step: 0.5 },
  { key: "electrical_tilt", text: "Electrical tilt (°)", min: -5, max: 16, step: 0.5 },
  { key: "power", text: "Power (dBm)", min: 0, max: 60, step: 0.5 },
  { key: "load", text: "Load", min: 0, max: 1, step: 0.05 },
];
const PLAN_FIELDS = [
  ["tilt", "Tilts (°)", "0,14"], ["turn", "Turn by up to (°)", "30"], ["electrical-tilt", "Electrical tilts (°)", ""],
  ["power", "Powers (dBm)", ""], ["max-changes", "Most changes", ""],
];

const token = new URLSearchParams(location.search).get("token");
let state = { sectors: [] };
let selected = 0;
let showsChange = false;
let isAdding = false;
let queue = Promise.resolve();

// ---- Requests, one after another ----

/** @param {string} path @param {object} [body] @param {object} [query] @returns {Promise<Response>} */
async function ask(path, body, query) {
  const address = `${path}?${new URLSearchParams({ token, ...query })}`;
  const response = await fetch(address, body && { method: "POST", body: JSON.stringify(body) }).catch(() => {
    throw new Error("netview has stopped, or cannot be reached");
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** @param {Function} work @returns {Promise<void>} */
function inTurn(work) {
  return (queue = queue.then(work).catch((error) => {
    problem.textContent = error.message;
    if (servers.length) drawSector();
  }));
}

const viewQuery = () => ({ ...chosen, change: +showsChange });

/** Sends a change, and shows the network as it then is.
 * @param {string} path @param {object} [body] @returns {Promise<void>} */
function act(path, body) {
  return inTurn(async () => {
    if (body) problem.textContent = "";
    state = await (await ask(path, body, viewQuery())).json();
    selected = Math.min(selected, state.sectors.length - 1);
    showPanel(state.panel);
    setServers(state.servers);
    drawState();
    drawSector();
    if (body) closeCell();
    if (state.task) watchTask();
  });
}

let poller;
function watchTask() {
  clearTimeout(poller);
  poller = setTimeout(() => inTurn(async () => {
    const now = await (await ask("/state")).json();
    showProgress(now);
    if (now.task) return watchTask();
    closeCell();
    refresh();
  }), POLL);
}

refresh = () => act("/state");

/** @param {Response} response @param {string} name */
async function download(response, name) {
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

// ---- The side panel ----

const side = add("aside", document.body, { id: "side" });
add("h1", side, { textContent: data.scene });

/** @param {HTMLElement} parent @param {string} id @param {string} text @param {Function} onclick @returns {HTMLElement} */
function addButton(parent, id, text, onclick) {
  return add("button", parent, { id, textContent: text, onclick });
}

/** @param {HTMLElement} parent @param {string} text @returns {HTMLElement} */
function addField(parent, text) {
  const label = add("label", parent);
  add("span", label, { textContent: text });
  return label;
}

const tools = add("div", side, { className: "row" });
const undo = addButton(tools, "undo", "Undo", () => act("/undo", {}));
const adder = addButton(tools, "add", "Add a mast", () => adder.classList.toggle("lit", (isAdding = !isAdding)));
const saver = addButton(tools, "save", "Save sites", () => inTurn(async () => {
  const table = await ask("/save", {});
  if (!data.tableFile) await download(table, "sites.csv");
  refresh();
}));
adder.title = "Then click the map, to put a copy of the chosen mast there";
saver.title = data.tableFile || "Downloads the table";
const problem = add("p", side, { id: "problem", role: "alert" });

const busy = add("section", side, { id: "busy", hidden: true });
const busyText = add("h2", busy);
const progress = add("progress", busy);
addButton(add("div", busy, { className: "row" }), "cancel", "Cancel", () => act("/cancel", {}));

const proposal = add("section", side, { id: "proposal", hidden: true });
add("h2", proposal, { textContent: "The plan is on the map" });
const report = add("div", proposal, { id: "report" });
const answers = add("div", proposal, { className: "row" });
addButton(answers, "accept", "Accept", () => act("/accept", {})).classList.add("lit");
addButton(answers, "drop", "Drop", () => act("/undo", {}));

const figures = add("table", add("section", side), { id: "figures" });

const editor = add("section", side);
const sectorMenu = addMenu(addField(editor, "Sector"), "sector", [], (index) => select(index));
const edit = (change) => act("/edit", { sector: selected, ...change });
for (const dial of DIALS) {
  const label = addField(editor, dial.text);
  const { min, max, step } = dial;
  dial.slider = add("input", label, { type: "range", min, max, step });
  dial.number = add("input", label, { type: "number", id: dial.key, step: "any", ariaLabel: dial.text });
  dial.slider.oninput = () => (dial.number.value = dial.slider.value);
  for (const input of [dial.slider, dial.number]) input.onchange = () => edit({ [dial.key]: input.valueAsNumber });
}
const antennaMenu = addMenu(addField(editor, "Antenna"), "antenna", data.antennas, (antenna) => edit({ antenna }));
const height = add("input", addField(editor, "Mast's z (m)"), { type: "number", id: "z", step: "any" });
height.onchange = () => act("/move", { sector: selected, ...sceneAt(servers[selected].at), z: height.valueAsNumber });
const switches = [["active", "Switched on"], ["fixed", "Fixed in a plan"]].map(([id, text]) => {
  const box = add("input", addField(editor, text), { type: "checkbox", id });
  box.onchange = () => edit({ [id]: box.checked });
  return box;
});
add("p", editor, { textContent: "Drag a black dot to move its mast, and the blue one to turn the sector. Click the map for a cell's paths." });

const planner = add("details", add("section", side));
add("summary", planner, { textContent: "Plan the sectors that are not fixed" });
const planInputs = PLAN_FIELDS.map(([name, text, value]) =>
  add("input", addField(planner, text), { name, value, placeholder: name === "max-changes" ? "any" : "as they are" }),
);
const goalMenu = addMenu(addField(planner, "Goal"), "goal", ["efficiency", "edge", "coverage"], () => {});
addButton(add("div", planner, { className: "row" }), "plan", "Plan", () => {
  const given = planInputs.filter((input) => input.value.trim()).map((input) => [input.name, input.value]);
  act("/plan", { ...Object.fromEntries(given), goal: goalMenu.value });
});

const exporter = add("div", add("section", side), { className: "row" });
const suffixMenu = addMenu(exporter, "suffix", [".png", ".html", ".csv", ".npy", ".tif", ...(placed ? [".kmz"] : [])], () => {});
addButton(exporter, "export", "Download this map", () => inTurn(async () =>
  download(await ask("/file", undefined, { ...viewQuery(), suffix: suffixMenu.value }), "map" + suffixMenu.value),
));

addChoice("Change from the start", { type: "checkbox", id: "change" }, (box) => {
  showsChange = box.checked;
  refresh();
});

/** @param {object} now */
function showProgress({ task, share }) {
  busy.hidden = !task;
  busyText.textContent = task;
  if (share === null) progress.removeAttribute("value");
  else progress.value = share;
}

function drawState() {
  showProgress(state);
  undo.disabled = state.version === 1 && !state.task;
  saver.classList.toggle("lit", state.unsaved === 1);
  proposal.hidden = !state.proposes;
  report.textContent = state.message.split("\n\n").at(-1); // its last paragraph; the figures have their own table
  if (state.hasFailed) problem.textContent = state.message;
  figures.replaceChildren();
  [`Over ${state.threshold} dBm (%)`, "Efficiency (b/s/Hz)", "Cell edge (b/s/Hz)"].forEach((text, k) => {
    const row = add("tr", figures);
    const change = +(state.figures[k] - state.startFigures[k]).toFixed(2);
    add("td", row, { textContent: text });
    add("td", row, { textContent: state.figures[k].toFixed(2) });
    add("td", row, { textContent: change ? (change > 0 ? "+" : "−") + Math.abs(change).toFixed(2) : "", className: change > 0 ? "better" : "worse" });
  });
  sectorMenu.replaceChildren();
  for (const server of servers) add("option", sectorMenu, { textContent: server.name });
}

// ---- Masts and handles ----

const dots = L.layerGroup().addTo(map);
const beam = L.polyline([], { color: "#1f6fd0", weight: 2, interactive: false }).addTo(map);

/** @param {number[]} point @returns {object} its x and y in the scene */
function sceneAt([x, y]) {
  return { x: x + data.middle[0], y: y + data.middle[1] };
}

/** @param {L.LatLng} place @param {string} className @param {number} size @returns {L.Marker} */
function addDot(place, className, size) {
  return L.marker(place, { icon: L.divIcon({ className, iconSize: [size, size] }), draggable: true, keyboard: false }).addTo(dots);
}

/** @param {number} index */
function select(index) {
  selected = index;
  drawSector();
}

function drawHandle() {
  const { at } = servers[selected];
  const angle = angleOf(servers[selected]);
  beam.setLatLngs([]);
  if (angle === undefined) return;
  const mast = map.latLngToContainerPoint(placeOf(at));
  const handle = addDot(map.containerPointToLatLng(mast.add([HANDLE_REACH * Math.cos(angle), HANDLE_REACH * Math.sin(angle)])), "handle", 16);
  const follow = () => beam.setLatLngs([placeOf(at), handle.getLatLng()]);
  follow();
  handle.on("drag", follow).on("dragend", () => {
    const way = map.latLngToContainerPoint(handle.getLatLng()).subtract(map.latLngToContainerPoint(placeOf(at)));
    const turn = ((Math.atan2(way.y, way.x) - angle) * 180) / Math.PI;
    edit({ azimuth: Math.round(state.sectors[selected].azimuth + turn + 720) % 360 });
  });
}

function drawSector() {
  const sector = state.sectors[selected];
  sectorMenu.selectedIndex = selected;
  antennaMenu.selectedIndex = sector.antenna;
  height.value = +sector.z.toFixed(2);
  for (const { key, slider, number } of DIALS) slider.value = number.value = +sector[key].toFixed(2);
  for (const box of switches) box.checked = sector[box.id] === 1;
  dots.clearLayers();
  const masts = new Map(servers.map((server, index) => [`${server.at}`, index]).reverse());
  masts.set(`${servers[selected].at}`, selected);
  for (const index of masts.values()) {
    const dot = addDot(placeOf(servers[index].at), "mast", 12).on("click", () => select(index));
    dot.on("dragend", () => act("/move", { sector: (selected = index), ...sceneAt(pointOf(dot.getLatLng())) }));
  }
  drawHandle();
}
map.on("zoomend", () => servers.length && drawSector());

/** @param {L.Point} pixel @returns {number} the sector whose symbol is there, or -1 */
function sectorAt(pixel) {
  return servers.findIndex((server) => {
    const way = pixel.subtract(map.latLngToContainerPoint(placeOf(server.at)));
    const facing = Math.cos(Math.atan2(way.y, way.x) - angleOf(server));
    return Math.hypot(way.x, way.y) <= SECTOR_RADIUS && facing >= Math.cos(1.5 * SECTOR_HALF_ANGLE);
  });
}

// ---- One cell ----

const cellBox = Object.assign(addBox("bottomright", "cell"), { hidden: true });
const rays = L.layerGroup().addTo(map);

function closeCell() {
  cellBox.hidden = true;
  rays.clearLayers();
}

/** @param {object[]} paths the strongest first */
function drawDelayProfile(paths) {
  const [width, depth, left, foot] = [315, 90, 34, 16];
  const context = add("canvas", cellBox, { width, height: depth }).getContext("2d");
  const top = Math.ceil(paths[0].power / 10) * 10;
  const drawn = paths.filter((path) => path.power > top - PROFILE_DEPTH);
  const delays = drawn.map((path) => path.delay);
  const [first, last] = [Math.min(...delays), Math.max(...delays) + 1];
  for (const { kind, power, delay } of drawn.reverse()) {
    const y = ((top - power) / PROFILE_DEPTH) * (depth - foot);
    context.fillStyle = KINDS[kind][1];
    context.fillRect(left + 2 + ((delay - first) / (last - first)) * (width - left - 4), y, 2, depth - foot - y);
  }
  Object.assign(context, { fillStyle: "#202020", font: "11px system-ui, sans-serif" });
  context.fillRect(left, depth - foot, width, 1);
  context.fillText(top, 0, 10);
  context.fillText("dBm", 0, depth / 2);
  context.fillText(top - PROFILE_DEPTH, 0, depth - foot);
  context.fillText(`${first.toFixed(0)} ns`, left, depth - 3);
  Object.assign(context, { textAlign: "right" }).fillText(`${last.toFixed(0)} ns`, width, depth - 3);
  const legend = add("div", cellBox);
  for (const kind of new Set(drawn.map((path) => path.kind))) add("span", legend, { textContent: `■ ${KINDS[kind][0]} ` }).style.color = KINDS[kind][1];
}

/** @param {object} cell as the server describes it */
function showCell(cell) {
  const strongestFirst = (list) => list.sort((a, b) => b.power - a.power);
  closeCell();
  cellBox.replaceChildren();
  cellBox.hidden = false;
  addButton(cellBox, "close", "×", closeCell).ariaLabel = "Close";
  add("h2", cellBox, { textContent: cell.sinr === null ? "No signal" : `SINR ${cell.sinr.toFixed(1)} dB` });
  const table = add("table", cellBox);
  for (const { sector, power } of strongestFirst(cell.servers).slice(0, LISTED_SERVERS)) {
    const row = add("tr", table);
    add("td", row, { textContent: servers[sector].name });
    add("td", row, { textContent: `${power.toFixed(1)} dBm` });
  }
  const paths = strongestFirst(cell.paths ?? []);
  paths.slice(0, DRAWN_PATHS).reverse().forEach(({ kind, points }, index, drawn) => {
    const line = points.flatMap((x, k) => (k % 2 ? [] : [placeOf([x - data.middle[0], points[k + 1] - data.middle[1]])]));
    const weight = index + 1 < drawn.length ? 1.5 : 3;
    L.polyline(line, { color: "#fff", weight: weight + 2, interactive: false }).addTo(rays).bringToBack();
    L.polyline(line, { color: KINDS[kind][1], weight, interactive: false }).addTo(rays);
  });
  if (paths.length) add("h2", cellBox, { textContent: `Delay profile: a spread of ${cell.spread.toFixed(0)} ns` });
  if (paths.length) drawDelayProfile(paths);
  if (!cell.profile) return;
  const picture = add("img", cellBox, { src: `data:image/png;base64,${cell.profile}`, alt: "The link from the side, with its Fresnel zone" });
  picture.onclick = () => picture.classList.toggle("large");
}

map.on("click", (event) => {
  const point = pointOf(event.latlng);
  const [sector, cell] = [sectorAt(event.containerPoint), cellAt(...point)];
  if (isAdding) {
    adder.click();
    act("/add", { sector: selected, ...sceneAt(point) });
  } else if (sector >= 0) select(sector);
  else if (cell >= 0) inTurn(async () => showCell(await (await ask("/cell", undefined, { cell: cell + chosen.layer * columns * rows })).json()));
});

addEventListener("beforeunload", (event) => state.unsaved && event.preventDefault());
addEventListener("keydown", (event) => (event.ctrlKey || event.metaKey) && event.key === "z" && event.target.tagName !== "INPUT" && undo.click());
refresh();
