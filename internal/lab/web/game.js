// The adversary's turns.

import { closeup, drawAim } from "./closeup.js";
import { byId, enable, onClick, typed, write } from "./dom.js";
import { pointedAt } from "./marks.js";

const aim = typed("aim", HTMLInputElement);

/** @param {Vector} v @returns {number} */
const degreesOf = ([x, y]) => (Math.round((Math.atan2(y, x) * 180) / Math.PI) + 360) % 360;

/** @param {RunAnswer} answer @param {number} turns @returns {string} */
function standing(answer, turns) {
  if (answer.won) return "You win. If you keep aiming uphill, the chance that the method ever converges is below 10⁻⁹.";
  if (answer.status === "converged") return `The method wins, in ${answer.steps.length} iterations. You can slow it down, but a good model at a small radius always succeeds.`;
  if (!answer.waiting) return `A draw after ${answer.steps.length} iterations. Close to p = ½, either side needs far longer to win.`;
  const yours = answer.steps.filter((step) => !step.good).at(-1);
  const last = yours ? ` Your last step was ${yours.accepted ? "accepted: it helped the method" : "rejected"}.` : "";
  const hint = turns >= 5 ? " A win can take hundreds of turns: “Uphill from now on” plays them for you." : "";
  return `Turn ${turns + 1}: the coin came up bad, so you aim the model.${last}${hint}`;
}

export class Game {
  /** @type {RunAnswer | undefined} the run, while it waits for an aim */
  #waiting;
  /** @type {string[]} */
  #aims = [];
  #atEnd = false;

  /** @param {import("./settings.js").Settings} settings @param {Change} change */
  constructor(settings, change) {
    this.settings = settings;
    this.change = change;
    aim.addEventListener("input", () => this.#turnTo(aim.valueAsNumber));
    aim.addEventListener("keydown", (event) => event.key === "Enter" && this.#send(aim.valueAsNumber));
    closeup.addEventListener("pointermove", (event) => this.#atEnd && this.#waiting && this.#turnTo(degreesOf(pointedAt(closeup, event))));
    closeup.addEventListener("click", (event) => this.#atEnd && this.#send(degreesOf(pointedAt(closeup, event))));
    onClick("send", () => this.#send(aim.valueAsNumber));
    onClick("uphill", () => this.#send((degreesOf(this.#now?.descent ?? [1, 0]) + 180) % 360));
    onClick("finish", () => {
      const long = Math.abs(Number(settings.get("p")) - 0.5) < 0.095; // Such a game may take a thousand iterations.
      change({ finish: "true", speed: long ? "300" : "30" }, this.#waiting?.steps.length);
    });
    onClick("undo", () => change(settings.get("finish") === "true" ? { finish: "", speed: "3" } : { aims: this.#aims.slice(0, -1).join() }, Infinity));
    onClick("again", () => change({ aims: "", finish: "", speed: "3" }, 0));
  }

  /** @returns {State | undefined} */
  get #now() {
    return this.#waiting?.states.at(-1);
  }

  /** @param {number} degrees @returns {void} */
  #turnTo(degrees) {
    aim.valueAsNumber = degrees;
    write("aim-value", `${degrees}°`);
    if (this.#waiting && this.#now && this.#atEnd) drawAim(this.#now, degrees, this.#waiting.steps.length);
  }

  /** @param {number} degrees @returns {void} */
  #send(degrees) {
    if (!this.#waiting) return;
    const from = this.#waiting.steps.length + 1;
    this.#turnTo(degrees);
    this.change({ aims: [...this.#aims, degrees].join() }, from);
  }

  /** @param {Vector} place on the map @returns {void} */
  sendToward([x, y]) {
    if (this.#now && this.#atEnd) this.#send(degreesOf([x - this.#now.x[0], y - this.#now.x[1]]));
  }

  /**
   * Takes no aim until the next answer is shown.
   * @returns {void}
   */
  hold() {
    this.#waiting = undefined;
    closeup.classList.remove("aiming");
  }

  /** @param {RunAnswer} answer @param {number} k @returns {void} */
  draw(answer, k) {
    this.#aims = this.settings.get("aims").split(",").filter(Boolean);
    this.#waiting = answer.waiting ? answer : undefined;
    this.#atEnd = k === answer.steps.length;
    for (const id of ["send", "uphill", "finish"]) enable(id, answer.waiting);
    enable("undo", this.#aims.length > 0 || this.settings.get("finish") === "true");
    closeup.classList.toggle("aiming", answer.waiting && this.#atEnd);
    write("turn", this.#atEnd ? standing(answer, this.#aims.length) : "The method is at work…");
    byId("ending").hidden ||= answer.waiting || answer.won;
    this.#turnTo(aim.valueAsNumber);
  }
}
