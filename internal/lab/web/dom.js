// Finding and making elements. Text goes in as text nodes only, never as markup.

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function typed(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return element;
}

/** @param {string} id @returns {HTMLElement} */
export const byId = (id) => typed(id, HTMLElement);

/** @typedef {Record<string, string | number>} Attributes */

/** @template {Element} T @param {T} element @param {Attributes} attributes @param {(Node | string)[]} children @returns {T} */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** @param {string} tag @param {Attributes} attributes @param {(Node | string)[]} children @returns {SVGElement} */
export const svg = (tag, attributes = {}, ...children) => filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag @param {Attributes} attributes @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);

/**
 * Leaves text that has not changed alone, so that a screen reader does not repeat it.
 * @param {string} id @param {string} text @returns {void}
 */
export function write(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/**
 * Greys a button out but lets it keep the focus.
 * @param {string} id @param {boolean} on @returns {void}
 */
export const enable = (id, on) => byId(id).setAttribute("aria-disabled", String(!on));

/** @param {string} id @param {() => void} action @returns {void} */
export function onClick(id, action) {
  byId(id).addEventListener("click", () => byId(id).getAttribute("aria-disabled") === "true" || action());
}

/** @param {number} x @param {number} digits @returns {string} */
export const shown = (x, digits) => String(Number(x.toPrecision(digits))).replaceAll("-", "−");
