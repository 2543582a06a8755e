// The commands that repeat a view, and its files.

import { byId, html } from "./dom.js";

/** @param {{title: string, route: string, query: string, offer: Offer}[]} parts @returns {void} */
export function showOffers(parts) {
  byId("offers").replaceChildren(...parts.flatMap(({ title, route, query, offer }) => [
    html("p", {}, title), html("pre", { id: `command-${route}` }, offer.command),
    html("p", {}, "Download: ", ...offer.files.flatMap((file) => [html("a", { href: `api/${route}/${file}?${query}`, download: file }, file), " "])),
  ]));
}
