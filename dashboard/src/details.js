import { get } from "./api.js";
import { addCharts, clearCharts } from "./chart.js";
import { byId, counted, key, link, make, number, percent, quiet, refill } from "./dom.js";
import { highlight } from "./map.js";
import { change } from "./view.js";
import { capitalised, look, what } from "./words.js";

/** @import { Alert, Detector, PatchFeature, Story } from "./api.js" */

const FITTED_ON =
  "These chances were fitted on labelled clearings in Landsat (Bolivia, Brazil), MODIS (Pará) and Sentinel-2 (France) series, and may not hold elsewhere.";
const panel = byId("details");
// Only the answer to the latest click may be shown.
let latest = 0;
/** @type {(() => Promise<void>) | undefined} */
let renew;
/** @type {Element | null} */
let opener = null;

export function closeDetails() {
  latest++;
  renew = undefined;
  clearCharts();
  highlight(undefined);
  panel.hidden = true;
  change({ pixel: "", patch: "" });
}

/** Brings what is open up to date. After a failure it stays, and the page's notice says why. */
export async function renewDetails() {
  await renew?.().catch(() => {});
}

function dismiss() {
  closeDetails();
  (opener instanceof HTMLElement && opener.isConnected ? opener : byId("map")).focus();
}

panel.addEventListener("keydown", (event) => event.key === "Escape" && dismiss());

/**
 * @param {string} title
 * @param {Node[]} content
 */
function show(title, ...content) {
  clearCharts();
  const close = make("button", { type: "button", className: "close", onclick: dismiss }, "Close");
  refill(panel, close, make("h2", {}, title), ...content);
  panel.hidden = false;
}

/**
 * @template T
 * @param {string} title
 * @param {() => Promise<T>} ask
 * @param {(value: T) => void} draw
 */
async function open(title, ask, draw) {
  closeDetails();
  const own = latest;
  opener = panel.contains(document.activeElement) ? opener : document.activeElement;
  show(title, quiet("Loading"));
  panel.focus();
  let drawn = "";
  const update = async () => {
    // One request at a time, however slow.
    renew = undefined;
    try {
      const value = await ask();
      const text = JSON.stringify(value);
      if (own === latest && text !== drawn) {
        drawn = text;
        // Held at its height meanwhile, so that the reader keeps their place.
        panel.style.minHeight = `${panel.offsetHeight}px`;
        draw(value);
        requestAnimationFrame(() => (panel.style.minHeight = ""));
      }
    } finally {
      renew = own === latest && drawn ? update : renew;
    }
  };
  try {
    await update();
  } catch (error) {
    if (own === latest) {
      show(
        title,
        make("p", {}, `Nothing to show: ${error instanceof Error ? error.message : error}.`),
      );
    }
  }
}

/**
 * @param {Record<string, string>} which the monitor and detector
 * @param {Record<string, string>} where an id, or lon and lat
 */
export function openPixel(which, where) {
  return open(
    "Pixel",
    () => get(`api/v1/pixels/${encodeURIComponent(which.monitor)}`, where),
    (/** @type {Story} */ story) => {
      const detector =
        story.detectors.find((d) => d.detector === which.detector) ?? story.detectors[0];
      const alerts = story.alerts.filter(
        (alert) => alert.detector === detector.detector && alert.status !== "retracted",
      );
      const place =
        story.lat === undefined
          ? []
          : [quiet(`Latitude ${story.lat.toFixed(5)}, longitude ${story.lon?.toFixed(5)}`)];
      const reasons = alerts.map((alert) => make("li", {}, key(look(alert)), why(alert, detector)));
      show(
        `Pixel ${story.pixel}`,
        ...place,
        make("p", {}, standing(detector, alerts)),
        make("ul", {}, ...reasons),
        ...(alerts.some((alert) => alert.confidence !== undefined) ? [quiet(FITTED_ON)] : []),
      );
      addCharts(panel, story, detector, alerts);
      panel.append(
        quiet(
          "Dots are observations. Blue is what was expected, with its 95% range, and runs on as a forecast. Green ground is the model's history, and a red line a confirmation.",
        ),
      );
      highlight(story);
      change({ pixel: story.pixel });
    },
  );
}

/**
 * @param {Detector} detector
 * @param {Alert[]} alerts
 */
function standing(detector, alerts) {
  if (
    detector.state === "excluded" ||
    (detector.state === "collecting" && detector.historyCount === undefined)
  ) {
    return `Not monitored by ${detector.detector}: ${detector.reason}.`;
  }
  const state =
    detector.state === "disturbed"
      ? `Disturbed${detector.kind ? `: ${what(detector, [])}` : ""}`
      : alerts.length
        ? "Monitored"
        : "Monitored, with no alert";
  const { reason } = detector;
  const waiting = reason ? ` ${capitalised(reason)}.` : "";
  const learnt =
    detector.historyCount === undefined
      ? ""
      : ` The detector ${detector.detector} learnt its usual course from ${detector.historyCount} observations, ${detector.historyStart} to ${detector.historyEnd}.`;
  const least =
    detector.leastLoss === undefined
      ? ""
      : ` Its noise would hide anything under ${percent(detector.leastLoss)} of a total loss.`;
  return `${state}.${learnt}${least}${waiting}`;
}

/**
 * @param {Alert} alert
 * @param {Detector} detector
 */
function why(alert, detector) {
  const size = alert.change === undefined ? "" : `, with a mean change of ${number(alert.change)}`;
  const moved = `${capitalised(what(alert, detector.bands))} from ${alert.firstSeen}${size}.`;
  const test = `statistic reached ${number(Math.abs(alert.statistic))} against a limit of ${number(alert.threshold)}`;
  const chance =
    alert.confidence === undefined
      ? ""
      : ` About ${Math.round(100 * alert.confidence)} in 100 such alerts were real.`;
  if (!alert.confirmed) {
    return `Provisional since ${alert.time}. ${moved} So far the ${test}.${chance}`;
  }
  return `Confirmed on ${alert.confirmed}${alert.status === "ended" ? `, and recovered by ${alert.time}` : ""}. ${moved} The ${test}.${chance}`;
}

/**
 * @param {Record<string, string>} which
 * @param {string} id
 */
export function openPatch(which, id) {
  return open(
    "Patch",
    () => get(`features/collections/patches/items/${encodeURIComponent(id)}`),
    (/** @type {PatchFeature} */ { properties: patch }) => {
      const { mergedInto } = patch;
      const dates =
        patch.confirmed === patch.lastConfirmed
          ? `on ${patch.confirmed}`
          : `from ${patch.confirmed} to ${patch.lastConfirmed}`;
      // The recommended detector's direction is that of a sum of bands, which tells people nothing.
      const happened =
        patch.method === "recommended" ? "Vegetation disturbed" : capitalised(what(patch, []));
      const now = {
        confirmed: `${number(patch.activeHectares)} ha have not recovered.`,
        ended: "All of it has recovered.",
        retracted: "It was retracted: too few of its alerts still stand.",
        merged: "It has since joined another patch.",
      }[patch.status];
      show(
        `Patch of ${number(patch.hectares)} ha`,
        quiet(`Latitude ${patch.lat.toFixed(5)}, longitude ${patch.lon.toFixed(5)}`),
        make(
          "p",
          {},
          `${happened} in ${counted(patch.pixels, "pixel")}, first seen on ${patch.firstSeen} and confirmed ${dates}. ${now}`,
        ),
        mergedInto
          ? link("Open the patch that it joined", () => openPatch(which, mergedInto))
          : link("Open the pixel at its centre", () =>
              openPixel(which, { lon: patch.lon.toFixed(7), lat: patch.lat.toFixed(7) }),
            ),
      );
      highlight(patch);
      change({ patch: id });
    },
  );
}
