// Many runs: the fan of radii at one p, and how the runs end at every p.

import { Channel } from "./api.js";
import { Chart } from "./chart.js";
import { byId, html, write } from "./dom.js";
import { standalone } from "./engine.js";
import { showOffers } from "./offers.js";

/**
 * Each way to end, and whether it is listed when no run ended so.
 * @type {[string, string, boolean][]}
 */
const statuses = [
  ["converged", "converged", true], ["censored", "undecided (censored)", true], ["precision-exhausted", "out of precision", false],
  ["error", "failed", false], ["stalled", "stalled for good", true],
];

/** The page's own engine is slow enough to be worth asking for this many runs first. They are the first of the whole. */
const previews = standalone ? [20, 150] : [];

/**
 * Asks for more and more of the runs, and hands on each answer.
 * @template T
 * @param {Channel<T>} channel @param {string} route @param {string} query @param {number} runs
 * @param {(answer: T, early: number) => void} take is told the number of runs in a preview, and else 0
 * @returns {Promise<T | undefined>} the whole answer, or nothing if the question was dropped
 */
async function askInStages(channel, route, query, runs, take) {
  for (const early of previews.filter((early) => 3 * early <= runs)) {
    const fewer = new URLSearchParams(query);
    fewer.set("runs", String(early));
    const preview = await channel.ask(route, fewer.toString());
    if (!preview) return undefined;
    take(preview, early);
  }
  const answer = await channel.ask(route, query);
  if (answer) take(answer, 0);
  return answer;
}

/** @param {number} early @returns {string} */
const soFar = (early) => (early ? `These are the first ${early} runs; the rest are on their way… ` : "");

export class ManyView {
  /** @type {Channel<ManyAnswer>} */
  #here = new Channel();
  /** @type {Channel<Offer>} */
  #across = new Channel();
  /** @type {{query: string, answer: Promise<Offer | undefined>} | undefined} the question for the curve, which does not depend on p */
  #curve;
  /** @type {{figure: Figure, early: number} | undefined} as much of the curve as has come */
  #line;
  /** @type {Series[]} the mark of this p on the curve */
  #dot = [];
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
      this.#line = undefined;
      byId("curve").classList.add("stale");
    }
  }

  /** @returns {Promise<boolean>} false if overtaken */
  async load() {
    const turn = this.#turn, query = this.settings.query(), rest = this.settings.query("p");
    const runs = Number(this.settings.get("runs"));
    /** @type {() => Promise<Offer | undefined>} */
    const askForCurve = () => {
      this.#curve ??= { query: rest, answer: this.#followCurve(rest, runs) };
      return this.#curve.answer;
    };
    const answer = await askInStages(this.#here, "many", query, runs, (part, early) => {
      this.#drawEnds(part, early);
      askForCurve().catch(() => {}); // A failure is reported below.
    });
    if (!answer) return false;
    const own = { title: "To repeat the runs at this p:", route: "many", query, offer: answer };
    if (this.#line?.early !== 0) showOffers([own]);
    const curve = await askForCurve().catch((/** @type {Error} */ error) => {
      this.#curve = undefined; // so that the next change asks again
      throw error;
    });
    if (!curve || turn !== this.#turn) return false;
    showOffers([own, { title: "To repeat the curve:", route: "curve", query: rest, offer: curve }]);
    return true;
  }

  /** @param {string} query @param {number} runs @returns {Promise<Offer | undefined>} */
  #followCurve(query, runs) {
    return askInStages(this.#across, "curve", query, runs, (part, early) => {
      this.#line = { figure: part.figures[0], early };
      this.#drawCurve();
    });
  }

  /** @returns {void} */
  #drawCurve() {
    if (!this.#line) return;
    const { figure, early } = this.#line;
    this.#shares.show({ ...figure, series: [...figure.series, ...this.#dot] });
    this.#notes[1].textContent = soFar(early) + figure.caption;
    byId("curve").classList.remove("stale");
  }

  /** @param {ManyAnswer} answer @param {number} early @returns {void} */
  #drawEnds({ figures, paths, ends, p, runs, interval, text }, early) {
    this.#dot = [{ label: "this p", kind: "points", color: 2, x: [p], y: [(ends.converged ?? 0) / runs] }];
    this.#drawCurve();
    this.#fan.show(figures[0], paths);
    this.#notes[0].textContent = soFar(early) || `The thin lines are the first ${paths.length} runs. ${figures[0].caption}`;
    const listed = statuses.filter(([status, , always]) => always || ends[status]);
    byId("shares").replaceChildren(...listed.map(([status]) => {
      const part = html("div", { class: status });
      part.style.flexGrow = String(ends[status] ?? 0);
      return part;
    }));
    byId("ends").replaceChildren(...listed.map(([status, words]) =>
      html("div", {}, html("dd", { id: `count-${status}`, class: status }, String(ends[status] ?? 0)), html("dt", {}, words))));
    const [low, high] = [Math.floor(1000 * interval.low) / 10, Math.ceil(1000 * interval.high) / 10];
    const chance = `These ${runs} runs put the chance to converge by the horizon between ${low} % and ${high} %, with 95 % confidence.`;
    const plain = soFar(early) || `That is how the ${runs} runs at p = ${p} end. An undecided run was still going when we stopped it.`;
    write("drift", this.settings.layout === "curve" ? plain : `${text} ${chance}`);
  }
}
