// The commands that repeat a view, and its files.

import { byId, html } from "./dom.js";
import { askEngine, standalone } from "./engine.js";

/**
 * Has the page's own engine make a file, and hands it to the browser.
 * @param {HTMLElement} link @param {string} route @param {string} file @param {string} query @returns {Promise<void>}
 */
async function save(link, route, file, query) {
  if (link.textContent !== file) return;
  link.textContent = `${file} (on its way…)`;
  try {
    const content = await askEngine(`${route}/${file}`, query, new AbortController().signal);
    const address = URL.createObjectURL(content ?? new Blob());
    html("a", { href: address, download: file }).click();
    setTimeout(() => URL.revokeObjectURL(address), 60_000);
    link.textContent = file;
  } catch (error) {
    link.textContent = `${file} (${error})`;
  }
}

/** @param {string} route @param {string} file @param {string} query @returns {HTMLElement} */
function linkTo(route, file, query) {
  if (!standalone) return html("a", { href: `api/${route}/${file}?${query}`, download: file }, file);
  const link = html("button", { "data-file": file }, file);
  link.addEventListener("click", () => save(link, route, file, query));
  return link;
}

/** @param {{title: string, route: string, query: string, offer: Offer}[]} parts @returns {void} */
export function showOffers(parts) {
  byId("offers").replaceChildren(...parts.flatMap(({ title, route, query, offer }) => [
    html("p", {}, title), html("pre", { id: `command-${route}` }, offer.command),
    html("p", {}, "Download: ", ...offer.files.flatMap((file) => [linkTo(route, file, query), " "])),
  ]));
  if (standalone && parts.length > 0) {
    byId("offers").append(html("p", {}, "This page offers data only. For figures as files, use the command with --out."));
  }
}
