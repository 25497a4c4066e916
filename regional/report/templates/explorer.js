"use strict";
const $ = (id) => document.getElementById(id);
const data = JSON.parse($("data").textContent);
const { grid, words, durations, periods, gauges, places } = data;
const layers = {};
const separators = data.language === "en" ? ".," : ",.";
const config = { responsive: true, displayModeBar: false, showTips: false };
let count, slotOfCell, point;

const number = (value, digits) => (digits === undefined ? String(value) : value.toFixed(digits)).replace(".", separators[0]);
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();
// Plotly reads tags in its labels, so users' text is escaped for it.
const escaped = (text) => text.replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;");
const value = (name, slot, row = 0) => layers[name][row * count + slot] * data.layers[name].step;

async function unpack(text) {
  const bytes = Uint8Array.from(atob(text), (c) => c.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const planes = new Uint8Array(await new Response(stream).arrayBuffer());
  const n = planes.length / 4, values = new Int32Array(n);
  for (let i = 0, sum = 0; i < n; i++) {
    const z = planes[i] | (planes[n + i] << 8) | (planes[2 * n + i] << 16) | (planes[3 * n + i] << 24);
    values[i] = sum += (z >>> 1) ^ -(z & 1);
  }
  return values;
}

function add(parent, tag, text = "", className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
}

const blended = (read) => point.shares.reduce((sum, [slot, share]) => sum + share * read(slot), 0);

function estimate(d, p) {
  const row = d * periods.length + p, { slot } = point;
  const [depth, spread] = ["depth", "spread"].map((name) => Math.exp(blended((cell) => value(name, cell, row))));
  const basis = data.bases[value("basis", slot, d)], note = data.notes[value("note", slot, row)];
  return { depth, lower: depth / spread, upper: depth * spread, rate: 60 / durations[d].minutes, basis, notes: note.labels, note: note.text };
}

function kmTo(gauge, { lat, lon }) {
  const rad = Math.PI / 180, haversine = (angle) => Math.sin((angle * rad) / 2) ** 2;
  // The chord, as in the atlas.
  return 12742 * Math.sqrt(haversine(gauge.lat - lat) + Math.cos(gauge.lat * rad) * Math.cos(lat * rad) * haversine(gauge.lon - lon));
}

// The gauges behind a duration at the point: the nearest one's distance, and their years around it.
function support(d) {
  const source = data.sources[value("source", point.slot, d)];
  let km = Infinity, years = 0;
  source.years.forEach((length, g) => {
    if (!length) return;
    km = Math.min(km, point.km[g]);
    if (point.km[g] <= data.supportKm) years += length;
  });
  return { source, km, years };
}

function mapLayer() {
  const name = $("layer").value, row = $("duration").selectedIndex * periods.length + $("period").selectedIndex;
  const shown = {
    depth: (slot) => Math.exp(value("depth", slot, row)),
    index: (slot) => Math.exp(value("index", slot)),
    spread: (slot) => 100 * Math.sinh(value("spread", slot, row)),
    region: (slot) => ((value("region", slot) - 1) % data.colours.length) + 0.5,
  }[name];
  const z = grid.y.map((_, r) => grid.x.map((_, c) => {
    const slot = slotOfCell[r * grid.x.length + c];
    return slot >= 0 && value("region", slot) ? shown(slot) : null;
  }));
  $("duration").disabled = $("period").disabled = name === "index" || name === "region";
  const unit = name === "spread" ? "%" : "mm";
  const trace = { type: "heatmap", x: grid.x, y: grid.y, z, hoverongaps: false };
  if (name === "region") {
    const steps = data.colours.flatMap((colour, i) => [[i / data.colours.length, colour], [(i + 1) / data.colours.length, colour]]);
    return { ...trace, colorscale: steps, zmin: 0, zmax: data.colours.length, showscale: false, hoverinfo: "none" };
  }
  const colorbar = { thickness: 12, len: 0.8, xpad: 4, title: { text: unit } };
  return { ...trace, colorscale: name === "spread" ? "YlOrRd" : "YlGnBu", reversescale: true, colorbar, hovertemplate: "%{z:.1f} " + unit + "<extra></extra>" };
}

function regionLabels() {
  return data.regions.flatMap((name, region) => {
    const cells = layers.cells.filter((_, slot) => value("region", slot) === region + 1), width = grid.x.length;
    if (!cells.length) return [];
    const line = Math.floor(cells[cells.length >> 1] / width), across = cells.filter((cell) => Math.floor(cell / width) === line);
    return [{ x: grid.x[across[across.length >> 1] % width], y: grid.y[line], text: escaped(name), showarrow: false, bgcolor: "white" }];
  });
}

function drawMap() {
  const line = ([x, y], width) => ({ x, y, mode: "lines", line: { color: "#333", width }, hoverinfo: "skip" });
  const regions = $("layer").value === "region", middle = grid.y[grid.y.length >> 1];
  const dots = {
    x: gauges.map((g) => g.lon), y: gauges.map((g) => g.lat), text: gauges.map((g) => escaped(g.code + " " + g.name)),
    mode: "markers", marker: { color: "#111", size: gauges.length > 1000 ? 2 : 4 }, hoverinfo: "text", visible: $("show-gauges").checked,
  };
  const axis = (ends) => ({ ticksuffix: "°", zeroline: false, range: [Math.min(...ends) - 3 * grid.step, Math.max(...ends) + 3 * grid.step] });
  return Plotly.react("map", [mapLayer(), line(regions ? data.borders : data.outline, 1), dots], {
    margin: { l: 42, r: 0, t: 5, b: 25 }, showlegend: false, separators, uirevision: "kept", hoverdistance: 4,
    annotations: regions ? regionLabels() : [], xaxis: axis(grid.x),
    yaxis: { ...axis(grid.y), scaleanchor: "x", scaleratio: 1 / Math.cos((middle * Math.PI) / 180) },
  }, config);
}

// The marker is a plain element, so that a click never redraws the map.
function placeMarker() {
  const { xaxis, yaxis } = $("map")._fullLayout, marker = $("marker");
  const x = point ? xaxis.l2p(point.lon) : -1, y = point ? yaxis.l2p(point.lat) : -1;
  marker.hidden = x < 0 || y < 0 || x > xaxis._length || y > yaxis._length;
  marker.style.left = xaxis._offset + x + "px";
  marker.style.top = yaxis._offset + y + "px";
}

function drawTable() {
  const table = $("table"), rates = $("quantity").value === "intensity";
  $("caption").textContent = $("quantity").selectedOptions[0].textContent;
  table.replaceChildren();
  const head = add(add(table, "thead"), "tr"), body = add(table, "tbody");
  add(head, "th", words.duration);
  periods.forEach((years) => add(head, "th", number(years) + " " + words.years, "n"));
  add(head, "th", words.basis);
  add(head, "th", words.nearest, "n");
  add(head, "th", words.support, "n");
  add(head, "th", words.error, "n");
  durations.forEach((duration, d) => {
    const row = add(body, "tr");
    add(row, "th", duration.label).scope = "row";
    periods.forEach((_, p) => {
      const e = estimate(d, p), scale = rates ? e.rate : 1, shown = e.depth * scale;
      const cell = add(row, "td", (e.notes.length ? "*" : "") + number(shown, shown < 10 ? 2 : 1), "n"), digits = shown < 10 ? 1 : 0;
      cell.title = e.notes.join(" ");
      add(cell, "small", number(e.lower * scale, digits) + "–" + number(e.upper * scale, digits));
    });
    const { basis } = estimate(d, 0);
    add(row, "td", basis.label);
    const { source, km, years } = support(d), nearest = add(row, "td", number(km, 0) + " km", "n");
    if (source.name !== duration.name) add(nearest, "small", `(${source.label})`);
    add(row, "td", String(years), "n");
    add(row, "td", duration.error && basis.name === "observed" ? number(duration.error, 0) + " %" : "–", "n");
  });
}

function drawCurves() {
  const sliding = durations.flatMap((duration, d) => (duration.fixed ? [] : [d]));
  const colours = ["#9bd93c", "#35b779", "#21918c", "#31688e", "#443983", "#440154"];
  const traces = periods.map((years, p) => ({
    x: sliding.map((d) => durations[d].minutes),
    y: sliding.map((d) => (estimate(d, p).depth * 60) / durations[d].minutes),
    name: number(years) + " " + words.years, mode: "lines", hovertemplate: "%{y:.1f} mm/h",
    line: { color: colours[Math.round((p * (colours.length - 1)) / Math.max(periods.length - 1, 1))] },
  }));
  const ticks = sliding.filter((_, i) => i % 2 === 0).map((d) => durations[d]);
  Plotly.react("curves", traces.reverse(), {
    margin: { l: 55, r: 10, t: 5, b: 45 }, separators, legend: { x: 1, xanchor: "right", y: 1, bgcolor: "rgba(0,0,0,0)" }, dragmode: false,
    xaxis: { type: "log", title: { text: words.duration }, tickvals: ticks.map((t) => t.minutes), ticktext: ticks.map((t) => t.label) },
    yaxis: { type: "log", title: { text: words.intensity }, tickvals: [0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500] },
  }, config);
}

function drawEquation() {
  $("fit").hidden = !data.fitted.length;
  if (!data.fitted.length) return;
  // Log intensity is linear in log K, a and c, and b barely differs between adjacent cells.
  const K = Math.exp(blended((slot) => Math.log(value("K", slot))));
  const [a, b, c] = ["a", "b", "c"].map((name) => blended((slot) => value(name, slot)));
  const worst = Math.max(...point.shares.map(([slot]) => value("max_error_pct", slot)));
  $("equation").textContent = `i = ${number(K, 2)} T^${number(a, 4)} / (t ${b < 0 ? "−" : "+"} ${number(Math.abs(b), 2)})^${number(c, 4)}`;
  const years = `${number(periods[0])}–${number(periods.at(-1))} ${words.years}`;
  $("range").textContent = `${words.units}; ${words.valid} ${data.fitted.join("–")}, ${years}; ${words.worst} ${number(worst, 1)} %.`;
}

function drawNearest() {
  $("nearest").replaceChildren();
  for (const [distance, g] of gauges.map((g, i) => [point.km[i], g]).sort((a, b) => a[0] - b[0]).slice(0, 5)) {
    const row = add($("nearest"), "tr");
    add(row, "td", g.code);
    add(row, "td", g.name);
    add(row, "td", number(distance, 1) + " km", "n");
    add(row, "td", g.years + " " + words.years, "n");
  }
}

function show(found, problem = words.outside) {
  point = found && value("region", found.slot) ? found : undefined;
  $("message").textContent = point ? "" : problem;
  $("result").hidden = !point;
  placeMarker();
  if (!point) return;
  point.km = gauges.map((gauge) => kmTo(gauge, point));
  const position = `${number(point.lat, 4)}°, ${number(point.lon, 4)}°`, region = `${words.region} ${data.regions[value("region", point.slot) - 1]}.`;
  $("place").textContent = point.name ? `${point.name} (${position})` : position;
  $("about").textContent = point.name ? region : `${words.cell} ${number(grid.km)} km. ${region}`;
  $("notes").replaceChildren();
  new Set(durations.flatMap((_, d) => periods.flatMap((_, p) => estimate(d, p).notes))).forEach((text) => add($("notes"), "li", "* " + text));
  $("link").href = `#lat=${point.lat}&lon=${point.lon}`;
  history.replaceState(null, "", $("link").href);
  [drawTable, drawEquation, drawNearest].forEach((draw) => draw());
  // The numbers are painted first, since the chart takes longer.
  requestAnimationFrame(() => setTimeout(() => point && drawCurves()));
}

const slotAt = (r, c) => (r in grid.y && c in grid.x ? slotOfCell[r * grid.x.length + c] : -1);

// Bilinear shares of the cells around a position. Where growth steps at borders, one region's only.
function sharesAround(r, c, region) {
  const shares = [Math.floor(r), Math.floor(r) + 1]
    .flatMap((row) => [Math.floor(c), Math.floor(c) + 1].map((column) => [slotAt(row, column), (1 - Math.abs(r - row)) * (1 - Math.abs(c - column))]))
    .filter(([slot, share]) => slot >= 0 && share > 1e-3 && (data.stepped ? value("region", slot) === region : value("region", slot)));
  const total = shares.reduce((sum, [, share]) => sum + share, 0);
  return shares.map(([slot, share]) => [slot, share / total]);
}

function locate(lat, lon) {
  lon -= 360 * Math.round((lon - grid.x[grid.x.length >> 1]) / 360);
  const place = places.findIndex((p) => Math.abs(p.lat - lat) + Math.abs(p.lon - lon) < 1e-7);
  const r = (grid.y[0] - lat) / grid.step, c = (lon - grid.x[0]) / grid.step;
  const slot = place >= 0 ? layers.cells.length + place : slotAt(Math.round(r), Math.round(c));
  if (place >= 0) return { ...places[place], slot, shares: [[slot, 1]] };
  return slot < 0 ? undefined : { lat: +lat.toFixed(6), lon: +lon.toFixed(6), slot, shares: sharesAround(r, c, value("region", slot)) };
}

function search(text) {
  const pair = text.replace(/−/g, "-").match(/^\s*([+-]?\d+(?:[.,]\d+)?)°?\s*[,;\s]\s*([+-]?\d+(?:[.,]\d+)?)°?\s*$/);
  if (pair) return show(locate(...pair.slice(1).map((part) => Number(part.replace(",", ".")))));
  const named = [...places.map((p) => [p.label, p]), ...gauges.flatMap((g) => [[g.code, g], [g.name, g]])], wanted = plain(text);
  const match = wanted && (named.find(([name]) => plain(name) === wanted) || named.find(([name]) => plain(name).startsWith(wanted)));
  return match ? show(locate(match[1].lat, match[1].lon)) : show(undefined, words.unknown);
}

function download() {
  // The file follows the study's spreadsheet setting, never the page's language.
  const comma = data.brazilianCsv;
  const number = (value, digits) => (digits === undefined ? String(value) : value.toFixed(digits)).replace(".", comma ? "," : ".");
  const text = (cell) => `"${(/^\s*[=+@-]/.test(cell) ? "'" : "") + cell.replace(/"/g, '""')}"`;
  const rows = [["point", "lat", "lon", "duration", "return_period", "depth_mm", "lower_mm", "upper_mm", "intensity_mm_h", "region", "basis", "note", "nearest_gauge_km", "station_years", "gauge_duration"]];
  durations.forEach((duration, d) => periods.forEach((years, p) => {
    const e = estimate(d, p), region = data.regions[value("region", point.slot) - 1];
    const figures = [e.depth, e.lower, e.upper, e.depth * e.rate].map((figure) => number(figure, 2));
    const { source, km, years: stationYears } = support(d);
    rows.push([text(point.name || "1"), number(point.lat), number(point.lon), text(duration.name), number(years), ...figures, text(region), e.basis.name, text(e.note), number(km, 1), stationYears, text(source.name)]);
  }));
  const content = (comma ? "\ufeff" : "") + rows.map((row) => row.join(comma ? ";" : ",") + "\n").join("");
  const href = URL.createObjectURL(new Blob([content], { type: "text/csv" }));
  Object.assign(document.createElement("a"), { href, download: `idf_${point.lat}_${point.lon}.csv` }).click();
}

function restore() {
  const saved = new URLSearchParams(location.hash.slice(1));
  if (saved.has("lat") && saved.has("lon")) show(locate(Number(saved.get("lat")), Number(saved.get("lon"))));
}

function listen() {
  $("map").on("plotly_click", ({ points }) => show(locate(points[0].y, points[0].x)));
  $("map").on("plotly_afterplot", placeMarker);
  $("map").onkeydown = (event) => {
    const move = { ArrowUp: [1, 0], ArrowDown: [-1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key];
    if (!move) return;
    event.preventDefault();
    const from = point || gauges.find((g) => locate(g.lat, g.lon)), step = grid.step * (event.shiftKey ? 10 : 1);
    show(locate(from.lat + move[0] * step, from.lon + move[1] * step) || point);
  };
  $("layers").onchange = drawMap;
  $("quantity").onchange = drawTable;
  $("download").onclick = download;
  $("print").onclick = () => print();
  $("search").onsubmit = (event) => {
    event.preventDefault();
    search($("query").value);
  };
  onhashchange = restore;
}

async function start() {
  for (const [name, layer] of Object.entries(data.layers)) layers[name] = await unpack(layer.data);
  count = layers.cells.length + places.length;
  slotOfCell = new Int32Array(grid.x.length * grid.y.length).fill(-1);
  layers.cells.forEach((cell, slot) => (slotOfCell[cell] = slot));
  durations.forEach((duration) => add($("duration"), "option", duration.label));
  periods.forEach((years) => add($("period"), "option", number(years) + " " + words.years));
  // Towns share names, so those that do are told apart by their position.
  const uses = new Map();
  places.forEach((p) => uses.set(p.name, (uses.get(p.name) || 0) + 1));
  places.forEach((p) => (p.label = uses.get(p.name) > 1 ? `${p.name} (${p.lat.toFixed(2)} ${p.lon.toFixed(2)})` : p.name));
  places.forEach((p) => (add($("places"), "option").value = p.label));
  $("duration").selectedIndex = data.reference;
  $("period").selectedIndex = Math.max(periods.indexOf(10), 0);
  const sample = gauges[gauges.length >> 1];
  $("query").placeholder = `${number(sample.lat, 2)}${separators[0] === "," ? ";" : ","} ${number(sample.lon, 2)}`;
  await drawMap();
  Object.assign(add($("map"), "div"), { id: "marker", hidden: true });
  listen();
  restore();
  document.body.dataset.ready = "true";
}

start();
