// The trust region of one iteration, always at the same size.

import { svg, typed, write } from "./dom.js";
import { arrow, mark } from "./marks.js";

export const closeup = typed("closeup", SVGSVGElement);
const radius = 125;

/** @param {Vector} v @param {number} length @returns {Vector} */
const scaled = (v, length) => [v[0] * length, -v[1] * length];

/** @param {Vector} v @returns {boolean} whether it is long enough to have a direction in the picture */
const visible = (v) => Math.hypot(...v) > 0.03;

/** @param {Vector} a @param {Vector} b @returns {boolean} whether an arrow along a can be told from one along b */
const apart = (a, b) => !visible(b) || a[0] * b[0] + a[1] * b[1] < 0.99 * Math.hypot(...a) * Math.hypot(...b);

/** @param {string} text @param {string} kind @param {number} line from 1 at the top, or 0 for the bottom @returns {SVGElement} */
const label = (text, kind, line) => svg("text", { class: `halo ${kind}`, y: line ? -198 : 190, dy: `${1.1 * line}em`, "text-anchor": "middle" }, text);

/** @param {State} state @param {SVGElement[]} model @returns {void} */
function draw(state, ...model) {
  const flat = state.descent[0] === 0 && state.descent[1] === 0;
  closeup.replaceChildren(svg("circle", { class: "region", r: radius }), ...(visible(state.descent) ? [arrow(scaled(state.descent, radius + 20), "truth")] : []),
    label(visible(state.descent) ? "grey: truly downhill" : flat ? "no slope in this plane" : "downhill is out of this plane", "tick", 1),
    ...model, svg("circle", { class: "dot c0", r: 4 }));
}

/** @param {State} state @param {Step | undefined} step @param {number} k @returns {void} */
export function drawStep(state, step, k) {
  write("closeup-title", `The trust region at k\u00a0=\u00a0${k}`);
  if (!step) return draw(state);
  const kind = step.good ? "good" : "bad", tip = scaled(step.step, radius);
  // The model's downhill is drawn and named only where the step goes another way. It reaches past the grey arrow.
  const aside = visible(step.descent) && apart(step.descent, step.step);
  draw(state, ...(aside ? [arrow(scaled(step.descent, radius + 42), `aside ${kind}`), label("dotted: the model's downhill", kind, 2)] : []),
    ...(visible(step.step) ? [arrow(tip, kind)] : []),
    mark(step, scaled(step.step, radius + 11), 9), label(`${kind} model: step ${step.accepted ? "accepted" : "rejected"}`, kind, 0));
}

/** @param {State} state @param {number} degrees @param {number} k @returns {void} */
export function drawAim(state, degrees, k) {
  write("closeup-title", `The trust region at k\u00a0=\u00a0${k}`);
  const angle = (degrees * Math.PI) / 180;
  draw(state, arrow(scaled([Math.cos(angle), Math.sin(angle)], radius), "bad"), label("red: your step; click to aim", "bad", 0));
}
