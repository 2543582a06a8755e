// Joins the settings, the address and the views.

import { Channel } from "./api.js";
import { Controls } from "./controls.js";
import { byId, write } from "./dom.js";
import { ManyView } from "./manyview.js";
import { RunView } from "./runview.js";
import { Settings } from "./settings.js";
import { Story } from "./story.js";

/** @param {string} message empty if all is well @returns {void} */
function finish(message) {
  write("error", message);
  byId("error").hidden = message === "";
  byId("results").classList.toggle("stale", message !== "");
  byId("offers").hidden = message !== "";
  document.body.setAttribute("aria-busy", "false");
  if (message !== "") byId("error").scrollIntoView({ block: "nearest" });
}

/** @param {Error} error @returns {void} */
const fail = (error) => finish(error.message);

/**
 * A page inside another one may be forbidden to change its address. It then works without.
 * @param {"pushState" | "replaceState"} how @param {string} address @returns {void}
 */
function record(how, address) {
  try {
    history[how](null, "", address);
  } catch (error) {
    if (!(error instanceof DOMException)) throw error;
  }
}

/** @param {Catalog} catalog @returns {void} */
function start(catalog) {
  const settings = new Settings(catalog);
  let written = 0, pending = 0;

  /**
   * Some browsers limit how often the address may change, so a drag writes it only now and then.
   * @returns {void}
   */
  function remember() {
    clearTimeout(pending);
    const wait = written + 350 - performance.now();
    if (wait > 0) pending = setTimeout(remember, wait);
    else {
      written = performance.now();
      record("replaceState", settings.address);
    }
  }

  /** @param {number} from @returns {void} */
  function show(from) {
    document.body.setAttribute("aria-busy", "true");
    one.leave();
    many.leave();
    for (const element of document.querySelectorAll("[data-views]")) element.toggleAttribute("hidden", !element.getAttribute("data-views")?.includes(settings.layout));
    document.body.dataset.layout = settings.layout;
    for (const button of byId("views").children) button.setAttribute("aria-pressed", String(button.getAttribute("data-view") === settings.layout));
    story.update();
    controls.update();
    remember();
    (settings.view === "many" ? many.load() : one.load(from)).then((current) => current && finish(""), fail);
  }

  /** @type {Change} */
  function change(changes, from) {
    const { playing, k, last } = one.player, zoomed = Object.keys(changes).join() === "window";
    settings.set([...Object.entries(changes), ["k", zoomed && !playing ? String(k) : ""]]);
    // Someone who is looking at the end of a run sees the end of the new one.
    const atEnd = settings.layout === "picture" || (k === last && settings.view === "run");
    show(from ?? (atEnd ? Infinity : 0));
  }

  /** @param {() => void} move @returns {void} */
  function visit(move) {
    record("replaceState", settings.address);
    move();
    record("pushState", settings.address);
    show(0);
  }

  /** @returns {void} */
  function arrive() {
    settings.read(location.search);
    show(0);
  }

  const controls = new Controls(settings, change), story = new Story(settings, (query) => visit(() => settings.read(query)));
  const one = new RunView(settings, change, remember), many = new ManyView(settings);
  for (const button of byId("views").children) button.addEventListener("click", () => visit(() => settings.turnTo(button.getAttribute("data-view") ?? "")));
  addEventListener("popstate", arrive);
  arrive();
}

/** @type {Channel<Catalog>} */
const channel = new Channel();
channel.ask("catalog", "").then((catalog) => catalog && start(catalog), fail);
