// What people read of an alert. AlertWords.java says the same for the commands and pictures.

/** @import { Alert } from "./api.js" */

/** @type {Record<string, string>} */
const KINDS = { loss: "cover lost", decline: "cover declining", drought: "drought" };

/**
 * What happened, or for a method that tells no kind, what its band did.
 * @param {{kind?: string, direction?: string}} alert
 * @param {string[]} bands those that the detector watches; none if they are not known
 */
export function what(alert, bands) {
  const moved = alert.direction === "decrease" ? "fell" : "rose";
  return KINDS[alert.kind ?? ""] ?? `${bands.join(" or ") || "values"} ${moved}`;
}

/**
 * The class of an alert's mark.
 * @param {Alert} alert
 */
export function look(alert) {
  return alert.status === "confirmed" && alert.kind === "decline" ? "decline" : alert.status;
}

/** @param {string} text */
export function capitalised(text) {
  return text[0].toUpperCase() + text.slice(1);
}
