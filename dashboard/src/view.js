// What is shown lives in the address, so that any view can be shared.

const DAY = 86_400_000;
const DEFAULTS = {
  monitor: "",
  detector: "",
  days: "365",
  // Empty follows the newest date.
  date: "",
  show: "confirmed,provisional,ended,patches,regions",
  at: "",
  pixel: "",
  patch: "",
};

/** @typedef {typeof DEFAULTS} View */

/** @returns {View} */
export function view() {
  const now = { ...DEFAULTS, ...Object.fromEntries(new URLSearchParams(location.hash.slice(1))) };
  return {
    ...now,
    days: /^(30|90|365|all)$/.test(now.days) ? now.days : DEFAULTS.days,
    date: /^\d{4}-\d\d-\d\d$/.test(now.date) && !Number.isNaN(Date.parse(now.date)) ? now.date : "",
  };
}

/** @param {Partial<View>} changes */
export function change(changes) {
  const usual = new Map(Object.entries(DEFAULTS));
  const own = Object.entries({ ...view(), ...changes }).filter(
    ([name, value]) => usual.has(name) && usual.get(name) !== value,
  );
  history.replaceState(null, "", `#${new URLSearchParams(own)}`);
}

/**
 * Dekads are numbered on from the year 0.
 * @param {string} date
 */
export function dekadOf(date) {
  const [year, month, day] = date.split("-").map(Number);
  return 36 * year + 3 * (month - 1) + Math.min(2, Math.floor((day - 1) / 10));
}

/** @param {number} dekad */
export function firstDay(dekad) {
  return iso(Date.UTC(Math.floor(dekad / 36), Math.floor((dekad % 36) / 3), 1 + 10 * (dekad % 3)));
}

/** @param {number} dekad */
export function lastDay(dekad) {
  return before(firstDay(dekad + 1), 1);
}

/**
 * @param {string} date
 * @param {number} days
 */
export function before(date, days) {
  return iso(Date.parse(date) - days * DAY);
}

/** @param {number} millis */
function iso(millis) {
  return new Date(millis).toISOString().slice(0, 10);
}
