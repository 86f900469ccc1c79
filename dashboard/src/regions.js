import { get, request } from "./api.js";
import { byId, link, make, number, percent, quiet, refill, table } from "./dom.js";
import { drawUnits, map } from "./map.js";
import { firstDay } from "./view.js";

/** @import { Summary } from "./api.js" */

const MOST_ROWS = 50;
const MOST_DEKADS_BEHIND = 12;
const RANK = ["emergency", "warning", "watch", "not-observed", "normal"];
/** @type {Map<string, GeoJSON.Feature[]>} */
const outlines = new Map();

/**
 * Fetches the period that holds a dekad, and returns what draws it.
 * @param {Record<string, string>} which the monitor and detector
 * @param {number} dekad
 * @param {boolean} newest whether no result is later than that dekad
 * @param {boolean} onMap
 */
export async function loadRegions(which, dekad, newest, onMap) {
  if (!outlines.has(which.monitor)) {
    /** @type {GeoJSON.FeatureCollection} */
    const units = await get(`api/v1/monitors/${encodeURIComponent(which.monitor)}/units`);
    outlines.set(which.monitor, units.features);
  }
  /** @type {Summary[]} */
  let summaries = [];
  // Summaries come a moment after their alerts, so the newest may be of an earlier period.
  const earliest = newest ? dekad - MOST_DEKADS_BEHIND : dekad;
  for (let asked = dekad; asked >= earliest && summaries.length === 0; asked--) {
    /** @type {{summaries: Summary[]}} */
    const answer = await get("api/v1/summaries", { ...which, datetime: firstDay(asked) });
    summaries = answer.summaries;
  }
  const shapes = outlines.get(which.monitor) ?? [];
  return () => {
    drawUnits(onMap ? shapes : [], summaries);
    byId("period").textContent = summaries.length
      ? `${summaries[0].start} to ${summaries[0].end}`
      : "";
    refill(byId("ranking"), ...ranking(summaries, shapes));
  };
}

/**
 * @param {Summary[]} summaries
 * @param {GeoJSON.Feature[]} shapes
 */
function ranking(summaries, shapes) {
  if (summaries.length === 0) {
    return [quiet("No summary for this date: nothing was monitored, or it is not counted yet.")];
  }
  summaries.sort(
    (a, b) =>
      RANK.indexOf(a.level) - RANK.indexOf(b.level) ||
      b.alertShare - a.alertShare ||
      a.name.localeCompare(b.name),
  );
  const rows = summaries
    .slice(0, MOST_ROWS)
    .map((summary) => [
      link(summary.name, () =>
        map.fitBounds(
          L.geoJSON(shapes.filter((s) => s.properties?.region === summary.region)).getBounds(),
        ),
      ),
      make("span", { className: `level ${summary.level}` }, summary.level.replace("-", " ")),
      summary.monitoredPixels ? percent(summary.alertShare) : "not monitored",
      summary.alertHectares === undefined ? "" : number(summary.alertHectares),
      percent(summary.observedShare),
    ]);
  const more = summaries.length - rows.length;
  return [
    table(["Region", "Level", "Under alert", "ha", "Observed"], rows),
    ...(more ? [quiet(`${more} more are in the CSV file.`)] : []),
  ];
}

/** @param {Record<string, string>} which */
export async function download(which) {
  const href = URL.createObjectURL(
    await (await request("api/v1/summaries", { ...which, f: "csv" })).blob(),
  );
  make("a", { href, download: "regions.csv" }).click();
  URL.revokeObjectURL(href);
}
