// Many runs: the fan of radii at one p, and how the runs end at every p.

import { Channel } from "./api.js";
import { Chart } from "./chart.js";
import { byId, html, write } from "./dom.js";
import { showOffers } from "./offers.js";

/**
 * Each way to end, and whether it is listed when no run ended so.
 * @type {[string, string, boolean][]}
 */
const statuses = [
  ["converged", "converged", true], ["censored", "undecided (censored)", true], ["precision-exhausted", "out of precision", false],
  ["error", "failed", false], ["stalled", "stalled for good", true],
];

export class ManyView {
  /** @type {Channel<ManyAnswer>} */
  #here = new Channel();
  /** @type {Channel<Offer>} */
  #across = new Channel();
  /** @type {{query: string, answer: Promise<Offer | undefined>, offer?: Offer} | undefined} the curve, which does not depend on p */
  #curve;
  #fan = new Chart("fan");
  #shares = new Chart("curve");
  #notes = [html("small"), html("small")];
  #turn = 0;

  /** @param {import("./settings.js").Settings} settings */
  constructor(settings) {
    this.settings = settings;
    byId("fan").append(this.#notes[0]);
    byId("curve").append(this.#notes[1]);
  }

  /**
   * Drops the open questions, but not one for a curve that is still wanted.
   * @returns {void}
   */
  leave() {
    this.#turn++;
    this.#here.cancel();
    if (this.settings.view !== "many" || this.#curve?.query !== this.settings.query("p")) {
      this.#across.cancel();
      this.#curve = undefined;
      byId("curve").classList.add("stale");
    }
  }

  /** @returns {Promise<boolean>} false if overtaken */
  async load() {
    const turn = this.#turn, query = this.settings.query(), rest = this.settings.query("p");
    const answer = await this.#here.ask("many", query);
    if (!answer) return false;
    this.#drawEnds(answer);
    const own = { title: "To repeat the runs at this p:", route: "many", query, offer: answer };
    this.#curve ??= { query: rest, answer: this.#across.ask("curve", rest) };
    const curve = this.#curve;
    if (!curve.offer) showOffers([own]);
    curve.offer = await curve.answer.catch((/** @type {Error} */ error) => {
      this.#curve = undefined; // so that the next change asks again
      throw error;
    });
    if (!curve.offer || turn !== this.#turn) return false;
    const [figure] = curve.offer.figures;
    /** @type {Series} */
    const dot = { label: "this p", kind: "points", color: 1, x: [answer.p], y: [(answer.ends.converged ?? 0) / answer.runs] };
    this.#shares.show({ ...figure, series: [...figure.series, dot] });
    this.#notes[1].textContent = figure.caption;
    byId("curve").classList.remove("stale");
    showOffers([own, { title: "To repeat the curve:", route: "curve", query: rest, offer: curve.offer }]);
    return true;
  }

  /** @param {ManyAnswer} answer @returns {void} */
  #drawEnds({ figures, paths, ends, runs, interval, text }) {
    this.#fan.show(figures[0], paths);
    this.#notes[0].textContent = `The thin lines are the first ${paths.length} runs. ${figures[0].caption}`;
    const listed = statuses.filter(([status, , always]) => always || ends[status]);
    byId("shares").replaceChildren(...listed.map(([status]) => {
      const part = html("div", { class: status });
      part.style.flexGrow = String(ends[status] ?? 0);
      return part;
    }));
    byId("ends").replaceChildren(...listed.map(([status, words]) =>
      html("div", {}, html("dd", { id: `count-${status}`, class: status }, String(ends[status] ?? 0)), html("dt", {}, words))));
    const [low, high] = [Math.floor(1000 * interval.low) / 10, Math.ceil(1000 * interval.high) / 10];
    write("drift", `${text} These ${runs} runs put the chance to converge by the horizon between ${low} % and ${high} %, with 95 % confidence.`);
  }
}
