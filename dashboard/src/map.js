import { byId, make, number } from "./dom.js";
import { capitalised, look, what } from "./words.js";

/** @import { Alert, Density, MapView, Summary } from "./api.js" */

const INK = "#1c2422";
const CONFIRMED = "#b8330a";
const DECLINE = "#a8508f";
const MOST_LABELS = 12;
/** @type {Record<string, L.PathOptions>} */
const LEVELS = {
  "not-observed": { fillColor: "#9aa1a0", fillOpacity: 0.4, dashArray: "3 5" },
  normal: { fillColor: "#e6f0ee" },
  watch: { fillColor: "#fde79a" },
  warning: { fillColor: "#f5a65b" },
  // The darkest, so that the order of the levels holds without colour.
  emergency: { fillColor: "#7b3294", weight: 2.5 },
};

export const map = L.map("map", {
  preferCanvas: true,
  maxZoom: 20,
  zoomSnap: 0.25,
  worldCopyJump: true,
  attributionControl: false,
}).setView([10, 10], 2);
// Notices and wrapping filters resize the map, and Leaflet watches only the window.
new ResizeObserver(() => map.invalidateSize()).observe(map.getContainer());
L.control.scale({ imperial: false }).addTo(map);
// Regions lie beneath, in a pane of their own, so that redrawing one layer keeps the order.
map.createPane("units").style.zIndex = "350";
const unitRenderer = L.canvas({ pane: "units" });
const units = L.layerGroup().addTo(map);
const results = L.layerGroup().addTo(map);
const chosen = L.layerGroup().addTo(map);
map.createPane("chosen").style.pointerEvents = "none";

/** @param {{tiles: string, credit: string}} base */
export function addBaseMap(base) {
  const attribution = make("span", {}, base.credit).outerHTML;
  L.tileLayer(base.tiles, { attribution, maxZoom: 20, maxNativeZoom: 18 }).addTo(map);
  L.control.attribution({ prefix: false }).addTo(map);
}

/** The view as west,south,east,north, with west above east across the antimeridian. */
export function bbox() {
  const bounds = map.getBounds();
  const all = bounds.getEast() - bounds.getWest() >= 360;
  const west = all ? -180 : bounds.getSouthWest().wrap().lng;
  const east = all ? 180 : bounds.getNorthEast().wrap().lng;
  return [west, Math.max(-90, bounds.getSouth()), east, Math.min(90, bounds.getNorth())]
    .map((d) => d.toFixed(6))
    .join();
}

/** @param {number[]} box */
export function fit(box) {
  map.fitBounds(
    [
      [box[1], box[0]],
      [box[3], box[2]],
    ],
    { padding: [28, 28], maxZoom: 18, animate: false },
  );
}

/**
 * @param {MapView} data
 * @param {MapView} earlier alerts from before the chosen period that still stand, which are drawn paler
 * @param {{pixel: (id: string) => void, patch: (id: string) => void}} open
 */
export function drawResults(data, earlier, open) {
  results.clearLayers();
  const density = [...earlier.density, ...data.density];
  const most = Math.max(1, ...density.map((square) => square.count));
  density.forEach((square) => results.addLayer(densitySquare(square, most)));
  for (const patch of data.patches) {
    const style = {
      color: INK,
      weight: 2,
      fillColor: CONFIRMED,
      fillOpacity: 0.12,
      dashArray: patch.properties.status === "ended" ? "5 4" : undefined,
    };
    L.geoJSON(patch, { style, bubblingMouseEvents: false })
      .bindTooltip(make("span", {}, `Patch of ${number(patch.properties.hectares)} ha`), {
        sticky: true,
      })
      .on("click", () => open.patch(patch.properties.id))
      .addTo(results);
  }
  // A loss follows a decline on the same ground, and must lie on top of it.
  const order = ["ended", "provisional", "decline", "confirmed"];
  const old = new Set(earlier.alerts);
  for (const alert of [...earlier.alerts, ...data.alerts].sort(
    (a, b) => order.indexOf(look(a)) - order.indexOf(look(b)),
  )) {
    mark(alert)
      .setStyle(old.has(alert) ? { fillOpacity: 0.5 } : {})
      .bindTooltip(() => make("span", {}, `${capitalised(what(alert, []))}, ${alert.status}`))
      .on("click", () => open.pixel(alert.pixel))
      .addTo(results);
  }
}

/**
 * A filled square, a ring or a dot, as in the filters.
 * @param {Alert} alert
 */
function mark(alert) {
  const at = L.latLng(alert.lat ?? 0, alert.lon ?? 0);
  const size = map.getZoom() >= 16.5 ? 5.5 : 3.5;
  const common = { bubblingMouseEvents: false, fillOpacity: 1, stroke: false };
  if (alert.status === "confirmed") {
    const centre = map.project(at);
    const corners = L.latLngBounds(
      map.unproject(centre.subtract([size, size])),
      map.unproject(centre.add([size, size])),
    );
    return L.rectangle(corners, {
      ...common,
      fillColor: look(alert) === "decline" ? DECLINE : CONFIRMED,
    });
  }
  return alert.status === "provisional"
    ? L.circleMarker(at, {
        ...common,
        radius: size,
        stroke: true,
        weight: 2,
        color: "#0072b2",
        fillColor: "#fff",
      })
    : L.circleMarker(at, { ...common, radius: 0.7 * size, fillColor: "#5b6770" });
}

/**
 * @param {Density} square
 * @param {number} most
 */
function densitySquare(square, most) {
  const half = square.degrees / 2;
  const corners = L.latLngBounds(
    [square.lat - half, square.lon - half],
    [square.lat + half, square.lon + half],
  );
  const fillOpacity = 0.15 + 0.75 * Math.sqrt(square.count / most);
  return L.rectangle(corners, {
    stroke: false,
    fillColor: "#5a2a12",
    fillOpacity,
    bubblingMouseEvents: false,
  })
    .bindTooltip(() => make("span", {}, `${number(square.count)} here; click to zoom in`))
    .on("click", () => map.fitBounds(corners.pad(2)));
}

/**
 * @param {GeoJSON.Feature[]} outlines
 * @param {Summary[]} summaries
 */
export function drawUnits(outlines, summaries) {
  units.clearLayers();
  byId("legend").hidden = outlines.length === 0;
  const levels = new Map(summaries.map((summary) => [summary.region, summary.level]));
  for (const outline of outlines) {
    const level = levels.get(outline.properties?.region) ?? "not-observed";
    const style = {
      renderer: unitRenderer,
      color: "#55615e",
      weight: 1,
      fillOpacity: 0.6,
      ...LEVELS[level],
    };
    const shape = L.geoJSON(outline, { style, interactive: false }).addTo(units);
    if (outlines.length <= MOST_LABELS) {
      const bounds = shape.getBounds();
      L.tooltip({ permanent: true, direction: "bottom", className: "unit-label" })
        .setLatLng([bounds.getNorth(), bounds.getCenter().lng])
        .setContent(make("span", {}, `${outline.properties?.name}: ${level.replace("-", " ")}`))
        .addTo(units);
    }
  }
  thinLabels();
}

/** Hides each label that would lie on an earlier one. The legend and the table still tell. */
function thinLabels() {
  /** @type {DOMRect[]} */
  const taken = [];
  for (const label of map.getContainer().querySelectorAll(".unit-label")) {
    const box = label.getBoundingClientRect();
    const clash = taken.some(
      (t) => box.left < t.right && t.left < box.right && box.top < t.bottom && t.top < box.bottom,
    );
    // One that is fading out after the last drawing takes no room.
    if (clash || /** @type {HTMLElement} */ (label).style.opacity === "0") {
      label.classList.add("crowded");
    } else {
      taken.push(box);
    }
  }
}

/** @param {{lon?: number, lat?: number} | undefined} place */
export function highlight(place) {
  chosen.clearLayers();
  if (place?.lon !== undefined && place.lat !== undefined) {
    const at = L.latLng(place.lat, place.lon);
    L.circleMarker(at, {
      radius: 11,
      color: INK,
      weight: 3,
      fill: false,
      interactive: false,
      pane: "chosen",
    }).addTo(chosen);
  }
}
