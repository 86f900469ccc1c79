/**
 * @typedef {{id: string, monitor: string, detector: string, pixel: string, status: string, time: string,
 *   firstSeen: string, confirmed?: string, kind?: string, direction: string, change?: number,
 *   statistic: number, threshold: number, confidence?: number, lon?: number, lat?: number}} Alert
 * @typedef {{id: string, method: string, status: string, mergedInto?: string, firstSeen: string,
 *   confirmed: string, lastConfirmed: string, direction: string, pixels: number, hectares: number,
 *   activeHectares: number, lon: number, lat: number}} Patch
 * @typedef {GeoJSON.Feature<GeoJSON.MultiPolygon, Patch>} PatchFeature
 * @typedef {{region: string, name: string, start: string, end: string, level: string,
 *   monitoredPixels: number, observedShare: number, alertShare: number,
 *   alertHectares?: number}} Summary
 * @typedef {{lon: number, lat: number, degrees: number, count: number}} Density
 * @typedef {{alerts: Alert[], density: Density[], count: number, patches: PatchFeature[],
 *   morePatches: boolean}} MapView
 * @typedef {{name: string, detectors: {name: string, method: string}[], hasRegions: boolean,
 *   first?: string, last?: string, bbox?: number[]}} Monitor
 * @typedef {{monitors: Monitor[], baseMap?: {tiles: string, credit: string}}} Catalogue
 * @typedef {{time: string, band: string, prediction?: number, variance?: number, statistic?: number,
 *   threshold?: number}} Step
 * @typedef {{detector: string, method: string, bands: string[], state: string, reason?: string,
 *   historyStart?: string, historyEnd?: string, historyCount?: number, trace: Step[],
 *   kind?: string, leastLoss?: number, signedStatistic: boolean, fits: {start: string, end: string}[],
 *   forecast: {time: string, band: string, expected: number, low: number, high: number}[]}} Detector
 * @typedef {{pixel: string, lon?: number, lat?: number, detectors: Detector[], alerts: Alert[],
 *   observations: Record<string, {time: string, value: number}[]>}} Story
 */

const TOKEN = "landpulse-token";

/** A request that failed; the status is 0 where the service gave no answer. */
export class Problem extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/**
 * Keeps the token for this tab alone, and out of the address, which people share.
 * @param {string} token
 */
export function signIn(token) {
  sessionStorage.setItem(TOKEN, token.replace(/[^!-~]/g, ""));
}

/**
 * @param {string} path
 * @param {Record<string, string>} query
 */
export async function request(path, query = {}) {
  const token = sessionStorage.getItem(TOKEN);
  const headers = new Headers(token ? { Authorization: `Bearer ${token}` } : {});
  const answer = await fetch(`${path}?${new URLSearchParams(query)}`, { headers }).catch(() => {
    throw new Problem(0, "the service does not answer");
  });
  if (!answer.ok) {
    const body = await answer.json().catch(() => ({}));
    throw new Problem(answer.status, body.description ?? `the service answered ${answer.status}`);
  }
  return answer;
}

/**
 * @template T
 * @param {string} path
 * @param {Record<string, string>} query
 * @returns {Promise<T>}
 */
export async function get(path, query = {}) {
  return (await request(path, query)).json();
}

/**
 * Reads server-sent events until the connection ends. EventSource cannot send a token.
 * @param {() => void} opened
 * @param {(name: string, json: string) => void} heard
 */
export async function listen(opened, heard) {
  const body = (await request("api/v1/events")).body;
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  opened();
  let rest = "";
  for (let part = await reader?.read(); part && !part.done; part = await reader?.read()) {
    const events = (rest + part.value).split("\n\n");
    rest = events.pop() ?? "";
    for (const event of events) {
      const fields = /^event: (\w+)\ndata: ([^]*)$/.exec(event);
      if (fields) {
        heard(fields[1], fields[2]);
      }
    }
  }
}
