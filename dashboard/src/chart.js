import { make } from "./dom.js";

/** @import { Alert, Detector, Story } from "./api.js" */

const Z_95 = 1.96;
const HIDDEN = { stroke: "transparent", points: { show: false }, spanGaps: true };
/** @type {uPlot[]} */
let charts = [];

/** @param {string} date */
const seconds = (date) => Date.parse(date) / 1000;

export function clearCharts() {
  charts.forEach((chart) => chart.destroy());
  charts = [];
}

/**
 * Adds a chart for each of a detector's bands, and one of its statistic.
 * @param {HTMLElement} parent
 * @param {Story} story
 * @param {Detector} detector
 * @param {Alert[]} alerts
 */
export function addCharts(parent, story, detector, alerts) {
  const dates = [...Object.values(story.observations).flat(), ...detector.forecast].map(
    (row) => row.time,
  );
  const times = [...new Set(dates)].sort();
  /**
   * @template {{time: string}} R
   * @param {R[]} rows
   * @param {(row: R) => number | undefined} value
   */
  const column = (rows, value) => {
    const byTime = new Map(rows.map((row) => [row.time, value(row)]));
    return times.map((time) => byTime.get(time) ?? null);
  };
  /**
   * @param {string} title
   * @param {uPlot.Series[]} series
   * @param {(number | null)[][]} columns
   * @param {uPlot.Band[]} bands
   */
  const add = (title, series, columns, bands) => {
    const holder = make("div", { role: "img", ariaLabel: `Chart of ${title} over time` });
    parent.append(make("h3", {}, title), holder);
    /** @type {uPlot.Options} */
    const options = {
      width: holder.clientWidth,
      height: 140,
      tzDate: (time) => uPlot.tzDate(new Date(time * 1000), "Etc/UTC"),
      legend: { show: false },
      series: [{}, ...series],
      bands,
      axes: [
        { size: 34, grid: { show: false } },
        { size: 48, space: 24 },
      ],
      hooks: { drawClear: [(chart) => shade(chart, detector, alerts)] },
    };
    charts.push(new uPlot(options, [times.map(seconds), ...columns], holder));
  };
  for (const band of times.length ? detector.bands : []) {
    const expected = [
      ...detector.trace
        .filter((step) => step.band === band)
        .map((s) => ({
          time: s.time,
          mid: s.prediction,
          reach: Z_95 * Math.sqrt(s.variance ?? 0),
        })),
      ...detector.forecast
        .filter((row) => row.band === band)
        .map((r) => ({ time: r.time, mid: r.expected, reach: r.high - r.expected })),
    ];
    const edge = (/** @type {number} */ side) =>
      column(expected, (e) => (e.mid === undefined ? undefined : e.mid + side * e.reach));
    const dots = { paths: () => null, points: { show: true, size: 4, width: 0, fill: "#1c2422" } };
    const line = { stroke: "#0072b2", width: 1.5, spanGaps: true, points: { show: false } };
    add(
      band,
      [HIDDEN, HIDDEN, line, dots],
      [edge(1), edge(-1), edge(0), column(story.observations[band] ?? [], (o) => o.value)],
      [{ series: [1, 2], fill: "#0072b233" }],
    );
  }
  const steps = detector.trace.filter((step) => step.band === detector.bands[0]);
  if (steps.length) {
    const limit = {
      stroke: "#00795a",
      dash: [6, 4],
      width: 1.5,
      spanGaps: true,
      points: { show: false },
    };
    const lower = detector.signedStatistic ? steps : [];
    add(
      "statistic, and the limit that confirms",
      [{ stroke: "#1c2422", width: 1.5, spanGaps: true, points: { show: false } }, limit, limit],
      [
        column(steps, (s) => s.statistic),
        column(steps, (s) => s.threshold),
        column(lower, (s) => -(s.threshold ?? 0)),
      ],
      [],
    );
  }
}

/**
 * Paints each model's history, and a line at each confirmation.
 * @param {uPlot} chart
 * @param {Detector} detector
 * @param {Alert[]} alerts
 */
function shade(chart, detector, alerts) {
  const { ctx, bbox } = chart;
  const x = (/** @type {string} */ date) => chart.valToPos(seconds(date), "x", true);
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.fillStyle = "#e4f2ec";
  detector.fits.forEach((fit) =>
    ctx.fillRect(x(fit.start), bbox.top, x(fit.end) - x(fit.start), bbox.height),
  );
  ctx.fillStyle = "#b8330a";
  alerts.forEach(
    (alert) =>
      alert.confirmed &&
      ctx.fillRect(x(alert.confirmed) - 1, bbox.top, 2 * devicePixelRatio, bbox.height),
  );
  ctx.restore();
}
