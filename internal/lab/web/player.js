// Play, pause, step and scrub.

import { byId, onClick, typed, write } from "./dom.js";

const scrub = typed("scrub", HTMLInputElement), speed = typed("speed", HTMLSelectElement);

export class Player {
  k = 0;
  last = 0;
  /** The request for the next animation frame; 0 while paused. */
  #frame = 0;

  /** @param {(k: number) => void} draw @param {() => void} rest is called when the frame or the speed has settled */
  constructor(draw, rest) {
    this.draw = draw;
    this.rest = rest;
    onClick("play", () => this.#toggle());
    onClick("back", () => this.pause(this.k - 1));
    onClick("forward", () => this.pause(this.k + 1));
    scrub.addEventListener("input", () => this.pause(scrub.valueAsNumber));
    speed.addEventListener("change", rest);
    document.addEventListener("keydown", (event) => this.#press(event));
  }

  /** @returns {boolean} */
  get playing() {
    return this.#frame !== 0;
  }

  /** @returns {string} iterations a second */
  get speed() {
    return speed.value;
  }

  /** @param {string} value */
  set speed(value) {
    speed.value = value;
    speed.value ||= "3";
  }

  /** @param {KeyboardEvent} event @returns {void} */
  #press(event) {
    if (byId("player").hidden || event.altKey || event.ctrlKey || event.metaKey || !(event.target instanceof Element)) return;
    if (event.key === " " && !event.target.matches("button, select, summary, input[type=text]")) this.#toggle();
    else if (event.target.matches("input, select")) return;
    else if (event.key === "ArrowLeft") this.pause(this.k - 1);
    else if (event.key === "ArrowRight") this.pause(this.k + 1);
    else return;
    event.preventDefault();
  }

  /** @returns {void} */
  #toggle() {
    if (this.playing) this.pause(this.k);
    else this.play(this.k < this.last ? this.k : 0);
  }

  /** @param {number} k @returns {void} */
  #show(k) {
    this.k = Math.max(0, Math.min(this.last, Math.floor(k) || 0));
    scrub.max = String(this.last);
    scrub.valueAsNumber = this.k;
    write("play", this.playing ? "Pause" : this.k > 0 && this.k === this.last ? "Replay" : "Play");
    byId("narration").setAttribute("aria-live", this.playing ? "off" : "polite");
    this.draw(this.k);
  }

  /** @returns {void} */
  stop() {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
  }

  /** @param {number} k @returns {void} */
  pause(k) {
    this.stop();
    this.#show(k);
    this.rest();
  }

  /** @param {number} from @returns {void} */
  play(from) {
    let before = performance.now(), position = from;
    /** @type {(now: number) => void} */
    const advance = (now) => {
      position += (Math.min(Math.max(now - before, 0), 250) / 1000) * Number(this.speed);
      before = now;
      if (position >= this.last) return this.pause(this.last);
      this.#frame = requestAnimationFrame(advance);
      if (position >= this.k + 1) this.#show(position);
    };
    this.stop();
    this.#frame = requestAnimationFrame(advance);
    this.#show(from);
    this.rest();
  }
}
