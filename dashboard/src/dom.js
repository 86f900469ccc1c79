// Everything from the service reaches the page as text nodes, never as markup.

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLInputElement} */ (document.getElementById(id));
}

/**
 * @param {string} text
 * @param {() => void} onclick
 */
export function link(text, onclick) {
  return make("button", { type: "button", className: "link", onclick }, text);
}

/** @param {string} text */
export function quiet(text) {
  return make("p", { className: "quiet" }, text);
}

/** @param {string} status */
export function key(status) {
  return make("i", { className: `key ${status}` });
}

/**
 * @param {string[]} headings
 * @param {(Node | string)[][]} rows
 */
export function table(headings, rows) {
  const head = make("tr", {}, ...headings.map((text) => make("th", { scope: "col" }, text)));
  const body = rows.map((cells) => make("tr", {}, ...cells.map((cell) => make("td", {}, cell))));
  return make("table", {}, make("thead", {}, head), make("tbody", {}, ...body));
}

/**
 * Replaces an element's content, and keeps the keyboard's place in it.
 * @param {HTMLElement} parent
 * @param {Node[]} children
 */
export function refill(parent, ...children) {
  const own = [...parent.childNodes];
  // A button that is replaced between press and release loses its click, so equal ones stay.
  if (own.length === children.length && own.every((node, i) => node.isEqualNode(children[i]))) {
    const fresh = make("div", {}, ...children).querySelectorAll("button");
    parent.querySelectorAll("button").forEach((button, i) => (button.onclick = fresh[i].onclick));
    return;
  }
  const place = [...parent.querySelectorAll("button")].findIndex(
    (b) => b === document.activeElement,
  );
  parent.replaceChildren(...children);
  parent.querySelectorAll("button")[place]?.focus({ preventScroll: true });
}

/** @param {number} value */
export function number(value) {
  return value.toLocaleString(
    "en",
    Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 },
  );
}

/** @param {number} share */
export function percent(share) {
  return share > 0 && share < 0.005 ? "<1%" : `${Math.round(100 * share)}%`;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
}
