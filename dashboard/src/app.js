import { get, listen, Problem, signIn } from "./api.js";
import { closeDetails, openPatch, openPixel, renewDetails } from "./details.js";
import { byId, counted, key, link, make, number, quiet, refill, table } from "./dom.js";
import { addBaseMap, bbox, drawResults, drawUnits, fit, map } from "./map.js";
import { download, loadRegions } from "./regions.js";
import { before, change, dekadOf, firstDay, lastDay, view } from "./view.js";
import { look, what } from "./words.js";

/** @import { Alert, Catalogue, MapView, Monitor } from "./api.js" */

const STATUSES = ["confirmed", "provisional", "ended"];
const REFRESH_MILLIS = 1000;
const RETRY_MILLIS = 3000;
const MOST_ROWS = 8;
/** @type {MapView} */
const NOTHING = { alerts: [], density: [], count: 0, patches: [], morePatches: false };
const boxes = [
  .../** @type {NodeListOf<HTMLInputElement>} */ (document.querySelectorAll("[name=show]")),
];
const open = {
  pixel: (/** @type {string} */ id) => openPixel(which(), { id }),
  patch: (/** @type {string} */ id) => openPatch(which(), id),
};

/** @type {Monitor[]} */
let monitors = [];
/** @type {Alert[]} */
let news = [];
let started = false;
let placed = false;
let catalogueIsStale = true;
let loading = false;
let again = false;
let timer = 0;

function monitor() {
  return monitors.find((m) => m.name === view().monitor) ?? monitors[0];
}

function which() {
  const { name, detectors } = monitor();
  return {
    monitor: name,
    detector: (detectors.find((d) => d.name === view().detector) ?? detectors[0]).name,
  };
}

function tellsKinds() {
  return monitor().detectors.some((d) => d.name === which().detector && d.method === "recommended");
}

/** The slider's dekad; today's, while there is nothing to show. */
function dekad() {
  return dekadOf(view().date || (monitor().last ?? new Date().toISOString().slice(0, 10)));
}

/** Loads the view. Calls while one is under way come to one more. */
async function refresh() {
  again = loading;
  if (loading) {
    return;
  }
  loading = true;
  document.body.ariaBusy = "true";
  try {
    await load();
    byId("problem").hidden = byId("sign-in").hidden = true;
  } catch (error) {
    report(error);
  }
  loading = false;
  document.body.ariaBusy = "false";
  if (again) {
    void refresh();
  }
}

/** @param {number} millis */
function refreshSoon(millis) {
  timer ||= window.setTimeout(() => {
    timer = 0;
    void refresh();
  }, millis);
}

/** @param {unknown} error */
function report(error) {
  const refused =
    error instanceof Problem &&
    [401, 403].includes(error.status) &&
    error.message.includes("read token");
  byId("sign-in").hidden = !refused;
  byId("problem").hidden = refused;
  byId("problem").textContent =
    `${started ? "What is shown may be out of date" : "Nothing can be shown yet"}: ${error instanceof Error ? error.message : error}.`;
  byId("count").textContent = started ? "Not up to date" : "No data";
  if (!refused) {
    catalogueIsStale = true;
    refreshSoon(RETRY_MILLIS);
  }
}

async function load() {
  if (catalogueIsStale) {
    catalogueIsStale = false;
    /** @type {Catalogue} */
    const catalogue = await get("api/v1/monitors");
    monitors = catalogue.monitors;
    if (started) {
      void renewDetails();
    } else {
      start(catalogue);
    }
  }
  const { hasRegions, bbox: extent, last } = monitor();
  if (!placed && extent) {
    placed = true;
    fit(extent);
  }
  showFilters();
  const shown = view().show.split(",");
  const status = STATUSES.filter((s) => shown.includes(s)).join();
  const from =
    view().days === "all" ? ".." : firstDay(dekad() + 1 - Math.round(Number(view().days) / 10.15));
  const query = { ...which(), bbox: bbox(), datetime: `${from}/${lastDay(dekad())}`, status };
  /** @type {Promise<MapView> | MapView} */
  const asked = status ? get("api/v1/map", query) : NOTHING;
  // Ground that was lost before the period and has not grown back must not look intact.
  /** @type {Promise<MapView> | MapView} */
  const askedEarlier =
    tellsKinds() && from !== ".." && shown.includes("confirmed")
      ? get("api/v1/map", { ...query, datetime: `../${before(from, 1)}`, status: "confirmed" })
      : NOTHING;
  const newest = last !== undefined && dekad() >= dekadOf(last);
  const [data, earlier, drawRegions] = await Promise.all([
    asked,
    askedEarlier,
    hasRegions
      ? loadRegions(which(), dekad(), newest, shown.includes("regions"))
      : () => drawUnits([], []),
  ]);
  drawRegions();
  drawResults({ ...data, patches: shown.includes("patches") ? data.patches : [] }, earlier, open);
  showPatches(data);
  showNews();
  const words = data.density.length
    ? `About ${counted(data.count, "alert")} in view; darker is denser. Zoom in to see each`
    : `${data.count ? counted(data.count, "alert") : "No alerts"} in view`;
  const nothing = last
    ? "These alerts have no coordinates; find a pixel by its id"
    : "No alerts yet. That does not mean that all is well: pixels may still be gathering history";
  const standing = earlier.count
    ? `. Not recovered from before this period: ${counted(earlier.count, "alert")}`
    : "";
  const found = extent && last ? words + standing : nothing;
  byId("count").textContent = status ? found : "Tick a status to see alerts";
}

/** @param {Catalogue} catalogue */
function start(catalogue) {
  started = true;
  if (catalogue.baseMap) {
    addBaseMap(catalogue.baseMap);
  }
  followAddress();
  void keepListening();
}

function followAddress() {
  const { at, pixel, patch } = view();
  const [zoom, lat, lon] = at.split("/").map(Number);
  placed = [zoom, lat, lon].every(Number.isFinite);
  if (placed) {
    map.setView([lat, lon], zoom, { animate: false });
  }
  void (pixel ? open.pixel(pixel) : patch ? open.patch(patch) : closeDetails());
}

function showFilters() {
  const { first, last, detectors, hasRegions } = monitor();
  offer(
    "monitor",
    monitors.map((m) => m.name),
    which().monitor,
  );
  offer(
    "detector",
    detectors.map((d) => d.name),
    which().detector,
  );
  byId("days").value = view().days;
  const slider = byId("slider");
  slider.min = String(Math.min(dekad(), first ? dekadOf(first) : dekad()));
  slider.max = String(Math.max(dekad(), last ? dekadOf(last) : dekad()));
  slider.value = String(dekad());
  slider.disabled = !last;
  const upTo = `${lastDay(dekad())}${view().date ? "" : " (newest)"}`;
  slider.ariaValueText = byId("date").textContent = last ? upTo : "now; no results yet";
  boxes.forEach((box) => (box.checked = view().show.split(",").includes(box.value)));
  byId("kinds").hidden = !tellsKinds();
  byId("regions").hidden = byId("show-regions").hidden = !hasRegions;
}

/**
 * @param {string} id
 * @param {string[]} names
 * @param {string} chosen
 */
function offer(id, names, chosen) {
  const select = byId(id);
  // Left alone where it is right, since rebuilding it would close it under the user.
  if (select.textContent !== names.join("")) {
    select.replaceChildren(...names.map((name) => make("option", {}, name)));
  }
  select.value = chosen;
}

/** @param {MapView} data */
function showPatches(data) {
  const patches = data.patches
    .map((patch) => patch.properties)
    .sort((a, b) => b.hectares - a.hectares);
  const rows = patches
    .slice(0, MOST_ROWS)
    .map((p) => [
      link(`${number(p.hectares)} ha`, () => open.patch(p.id)),
      p.status,
      p.firstSeen,
      p.confirmed,
    ]);
  const more = data.morePatches
    ? [quiet("There are more patches here than are drawn; zoom in to see them.")]
    : [];
  refill(
    byId("patches"),
    rows.length
      ? table(["Area", "Status", "First seen", "Confirmed"], rows)
      : quiet("None for these filters."),
    ...more,
  );
}

function showNews() {
  const items = news.map((a) =>
    make(
      "li",
      {},
      key(look(a)),
      `${a.time} ${a.status}, ${what(a, [])}: `,
      link(a.pixel, () => open.pixel(a.pixel)),
    ),
  );
  refill(byId("news"), ...items);
  byId("no-news").hidden = items.length > 0;
}

async function keepListening() {
  const changed = () => {
    catalogueIsStale = true;
    refreshSoon(REFRESH_MILLIS);
  };
  for (;;) {
    const opened = () => {
      byId("live").textContent = "Live";
      changed();
    };
    await listen(opened, (name, json) => {
      /** @type {Alert | undefined} */
      const alert = name === "alert" ? JSON.parse(json) : undefined;
      if (alert?.monitor === which().monitor && alert.detector === which().detector) {
        const standing = alert.status === "retracted" ? [] : [alert];
        news = [...standing, ...news.filter((other) => other.id !== alert.id)].slice(0, MOST_ROWS);
      }
      changed();
    }).catch(() => {});
    byId("live").textContent = "Not live; reconnecting";
    await new Promise((resolve) => setTimeout(resolve, RETRY_MILLIS));
  }
}

byId("filters").addEventListener("input", ({ target }) => {
  const { id, value, max } = /** @type {HTMLInputElement} */ (target);
  if (id === "slider") {
    change({ date: value === max ? "" : lastDay(Number(value)) });
  } else if (id) {
    change({ [id]: value });
  } else {
    change({
      show: boxes
        .filter((box) => box.checked)
        .map((box) => box.value)
        .join(),
    });
  }
  if (id === "monitor") {
    change({ detector: "", date: "", at: "" });
  }
  if (started && (id === "monitor" || id === "detector")) {
    news = [];
    change(id === "monitor" ? { pixel: "", patch: "" } : { patch: "" });
    followAddress();
  }
  void refresh();
});
byId("sign-in").addEventListener("submit", (event) => {
  event.preventDefault();
  signIn(byId("token").value);
  byId("token").value = "";
  catalogueIsStale = true;
  void refresh();
});
byId("lookup").addEventListener("submit", (event) => {
  event.preventDefault();
  void (started && open.pixel(byId("pixel").value.trim()));
});
byId("download").addEventListener("click", () => download(which()).catch(report));
window.addEventListener("hashchange", () => {
  if (started) {
    followAddress();
    void refresh();
  }
});

/** @param {L.LatLng} at */
const openPlace = (at) =>
  started && openPixel(which(), { lon: at.wrap().lng.toFixed(7), lat: at.lat.toFixed(7) });
map.on("click", (event) => openPlace(event.latlng));
map.on(
  "keydown",
  ({ originalEvent }) =>
    originalEvent.key === "Enter" &&
    originalEvent.target === map.getContainer() &&
    openPlace(map.getCenter()),
);
map.on("moveend", () => {
  // An empty world is no view to keep: the first results must still be able to place the map.
  if (!placed) {
    return;
  }
  const { lat, lng } = map.getCenter();
  change({ at: [map.getZoom(), lat.toFixed(6), lng.toFixed(6)].join("/") });
  void refresh();
});
void refresh();
