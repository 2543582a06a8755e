// One run, frame by frame, with or without a player as its adversary.

import { Channel } from "./api.js";
import { Chart } from "./chart.js";
import { drawStep } from "./closeup.js";
import { byId, html, onClick, svg, typed, write } from "./dom.js";
import { Game } from "./game.js";
import { drawGround, drawPath, placeOf } from "./map.js";
import { mark } from "./marks.js";
import { showOffers } from "./offers.js";
import { Player } from "./player.js";

const calm = matchMedia("(prefers-reduced-motion: reduce)");

export class RunView {
  /** @type {Channel<RunAnswer>} */
  #channel = new Channel();
  /** @type {RunAnswer | undefined} */
  #answer;
  #charts = [new Chart("walk"), new Chart("measure")];
  #picture = new Chart("picture");
  #asking = false;

  /** @param {import("./settings.js").Settings} settings @param {Change} change @param {() => void} remember writes the address */
  constructor(settings, change, remember) {
    this.settings = settings;
    this.change = change;
    this.game = new Game(settings, change);
    /** @type {Player} */
    this.player = new Player((k) => this.#draw(k), () => {
      if (this.#asking) return;
      settings.set([["k", this.player.playing ? "" : String(this.player.k)], ["speed", this.player.speed]]);
      remember();
    });
    typed("map", SVGSVGElement).addEventListener("click", (event) => this.#click(event));
    onClick("zoom-in", () => this.#zoom(0.25));
    onClick("zoom-out", () => this.#zoom(4));
    onClick("zoom-fit", () => change({ window: "" }, this.player.k));
    for (const [good, accepted, text] of /** @type {const} */ ([[true, true, "good"], [false, true, "bad"], [true, false, "hollow: rejected"]])) {
      byId("key").append(svg("svg", { viewBox: "-7 -7 14 14" }, mark({ good, accepted }, [0, 0], 5)), text);
    }
  }

  /** @param {MouseEvent} event @returns {void} */
  #click(event) {
    if (!this.#answer) return;
    const { map, x0 } = this.#answer, place = placeOf(map, event);
    if (this.settings.view === "adversary") this.game.sendToward(place);
    else this.change({ x0: [...place, ...x0.slice(2)].join(), window: [map.x, map.y, map.half].join() }, 0);
  }

  /** @param {number} factor @returns {void} */
  #zoom(factor) {
    if (!this.#answer) return;
    const { x } = this.#answer.states[this.player.k], half = this.#answer.map.half * factor;
    if (half > 1e-12 * Math.hypot(...x) + 1e-100 && half < 1e100) this.change({ window: [...x, half].join() }, this.player.k);
  }

  /** @returns {void} */
  leave() {
    this.#channel.cancel();
    this.player.stop();
    this.game.hold();
    this.#asking = true;
  }

  /**
   * Pauses at the k of the settings if they have one, and else plays.
   * @param {number} from @returns {Promise<boolean>} false if overtaken
   */
  async load(from) {
    const route = this.settings.view, query = this.settings.query();
    this.player.speed = this.settings.get("speed");
    const answer = await this.#channel.ask(route, query);
    if (!answer) return false;
    this.#answer = answer;
    this.#asking = false;
    drawGround(answer.map);
    this.#charts.forEach((chart, i) => chart.show(answer.figures[i]));
    if (answer.picture) this.#picture.show(answer.picture.figure);
    // The large chart is the walk, unless the settings ask about the measure.
    byId("one").classList.toggle("on-measure", this.settings.get("tails") === "true" || this.settings.get("epsilon") !== "");
    write("measure-name", answer.measure);
    typed("setting-x0", HTMLInputElement).placeholder = answer.x0.join(", ");
    showOffers([{ title: "To repeat this run:", route, query, offer: answer }]);
    this.player.last = answer.steps.length;
    if (this.settings.get("picture") === "slice") this.player.pause(Infinity);
    else if (this.settings.get("k") !== "") this.player.pause(Number(this.settings.get("k")));
    else if (calm.matches || from >= this.player.last) this.player.pause(route === "adversary" || answer.picture ? Infinity : from);
    else this.player.play(from);
    return true;
  }

  /** @param {number} k @returns {void} */
  #draw(k) {
    const answer = this.#answer;
    if (!answer || this.#asking) return;
    const { states, steps } = answer, now = states[k], last = Math.max(k - 1, 0);
    if (answer.picture) {
      this.#picture.reveal(k < steps.length && answer.picture.figure.name !== "slice" ? k : Infinity);
      write("picture-caption", answer.picture.captions[k]);
    }
    drawPath(answer, k);
    drawStep(states[last], steps[k - 1], last);
    for (const chart of this.#charts) chart.reveal(k);
    write("narration", k > 0 ? `From k = ${last} to ${k}: ${steps[last].text}` : `The start, with radius δ = ${now.radius_text}. No step has been tried yet.`);
    for (const [id, text] of Object.entries({ k, radius: now.radius_text, w: now.walk, "measure-value": now.measure_text, f: now.f_text })) {
      write(id, String(text).replace("-", "−"));
    }
    typed("strip", SVGSVGElement).replaceChildren(...steps.slice(Math.max(0, k - 30), k).map((step, i) => mark(step, [6 + 12 * i, 7], 4)));
    byId("ending").hidden = k < steps.length;
    write("status", answer.status);
    write("ending-text", `after ${answer.iterations} iterations. ${answer.ending}`);
    byId("checks").replaceChildren(...answer.checks.filter((check) => k >= check.from).map((check) => html("p", { class: check.verdict }, check.text)));
    if (this.settings.view === "adversary") this.game.draw(answer, k);
  }
}
