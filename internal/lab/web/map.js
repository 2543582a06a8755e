// The path of a run over the contours of f.

import { shown, svg, typed } from "./dom.js";
import { mark, pointedAt } from "./marks.js";

const picture = typed("map", SVGSVGElement);
const ground = svg("g"), run = svg("g"), scale = svg("g", { class: "tick" });
picture.append(ground, run, scale);

/** Rejected steps are drawn for this many iterations. */
const memory = 30;

/** @param {Landscape} map @returns {number} enough digits to tell its edges apart */
const digits = (map) => Math.min(17, 3 + Math.ceil(Math.log10(Math.max(1, Math.abs(map.x) / map.half, Math.abs(map.y) / map.half))));

/** @param {Landscape} map @param {MouseEvent} event @returns {Vector} the point of the plane, rounded to about a pixel */
export function placeOf(map, event) {
  const [x, y] = pointedAt(picture, event);
  return [Number((map.x + x * map.half).toPrecision(digits(map))), Number((map.y + y * map.half).toPrecision(digits(map)))];
}

/** @param {Landscape} map @returns {void} */
export function drawGround(map) {
  const d = map.lines.map(([a, b, c, e]) => `M${(200 * a).toFixed(1)} ${(-200 * b).toFixed(1)}L${(200 * c).toFixed(1)} ${(-200 * e).toFixed(1)}`).join("");
  ground.replaceChildren(svg("path", { class: "contour", d }));
  /** @type {(x: number, y: number) => string} */
  const corner = (x, y) => `(${shown(map.x + x * map.half, digits(map))}, ${shown(map.y + y * map.half, digits(map))})`;
  scale.replaceChildren(svg("text", { class: "halo", x: -195, y: 192 }, corner(-1, -1)),
    svg("text", { class: "halo", x: 195, y: -196, dy: "1em", "text-anchor": "end" }, corner(1, 1)));
}

/** @param {RunAnswer} answer @param {number} k @returns {void} */
export function drawPath({ map, states, steps }, k) {
  /** @type {(length: number) => number} */
  const pixels = (length) => Math.max(-1e5, Math.min(1e5, (200 * length) / map.half));
  /** @type {(x: Vector) => Vector} */
  const place = (x) => [pixels(x[0] - map.x), pixels(map.y - x[1])];
  /** @type {(state: State, kind: string) => SVGElement} */
  const ball = (state, kind) => svg("circle", { class: kind, r: pixels(state.radius), transform: `translate(${place(state.x)})` });

  /** @type {Map<string, SVGElement>} the first mark at each spot, and that of the last step */
  const marks = new Map();
  for (let i = 0; i < k; i++) {
    if (!steps[i].accepted && i < k - memory) continue;
    const { x, radius } = states[i], [dx, dy] = steps[i].step, at = place([x[0] + radius * dx, x[1] + radius * dy]);
    const spot = i === k - 1 ? "last" : String(at.map((pixel) => Math.round(pixel / 8)));
    if (!marks.has(spot)) marks.set(spot, mark(steps[i], at, i === k - 1 ? 6 : 3.5));
  }
  run.replaceChildren(
    ball(states[Math.max(k - 1, 0)], "region"), ball(states[k], "next-region"),
    svg("polyline", { class: "path", points: states.slice(0, k + 1).map((state) => place(state.x)).join(" ") }),
    ...marks.values(), svg("circle", { class: "dot c0", r: 3.5, transform: `translate(${place(states[k].x)})` }));
}
