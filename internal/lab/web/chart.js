// A figure of the engine's, drawn at the size of its box.

import { byId, html, shown, svg } from "./dom.js";

/** @param {Axis} axis @param {Values[]} lists @returns {Vector} */
function extent(axis, lists) {
  if (axis.min < axis.max) return [axis.min, axis.max];
  let low = Infinity, high = -Infinity;
  for (const value of lists.flat()) {
    if (value !== null) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  if (low > high) return [0, 1];
  return axis.scale && high - low < 2 ? [(low + high) / 2 - 1, (low + high) / 2 + 1] : [low, Math.max(high, low + 1)];
}

/** @param {Vector} range @param {number} most @param {number} least the shortest step @returns {number[]} */
function ticks([low, high], most, least) {
  const wanted = Math.max((high - low) / most, least), decade = 10 ** Math.floor(Math.log10(wanted));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= wanted) ?? 10), first = Math.ceil(low / step);
  return Array.from({ length: Math.max(0, Math.floor(high / step + 1e-9) - first + 1) }, (_, i) => (first + i) * step);
}

/** @param {number} exponent @returns {string} */
const power = (exponent) => "10" + String(Math.round(exponent)).replace(/./g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "⁻");

/** @param {Series} series @returns {SVGElement} */
function swatch(series) {
  const colour = `c${series.color}`;
  let sample = svg("path", { d: "M0 6H24", class: `${series.kind} ${colour}` });
  if (series.kind === "points") sample = svg("circle", { cx: 12, cy: 6, r: 5, class: `dot ${colour}` });
  if (series.kind === "region") sample = svg("rect", { width: 24, height: 12, class: `band ${colour}` });
  return svg("svg", { viewBox: "0 0 24 12", "aria-hidden": "true" }, sample);
}

export class Chart {
  /** @type {{figure: Figure, paths: Series[]} | undefined} */
  #content;
  /** @type {(k: number) => void} */
  #reveal = () => {};
  #until = Infinity;

  /** @param {string} id */
  constructor(id) {
    this.id = id;
    this.caption = html("figcaption");
    this.plot = html("div", { class: "plot" });
    byId(id).append(this.caption, this.plot);
    new ResizeObserver(() => this.#draw()).observe(this.plot);
  }

  /** @param {Figure} figure @param {Series[]} paths thin lines, whose labels name their colours @returns {void} */
  show(figure, paths = []) {
    this.#content = { figure, paths };
    const named = figure.series.filter((series, i, all) => series.label && all.findIndex((other) => other.label === series.label) === i);
    this.caption.replaceChildren(html("b", {}, figure.title), " ", ...named.map((series) => html("span", {}, swatch(series), series.label)));
    this.#draw();
  }

  /**
   * Hides the measured lines beyond iteration k.
   * @param {number} k @returns {void}
   */
  reveal(k) {
    this.#reveal((this.#until = k));
  }

  /** @returns {void} */
  #draw() {
    const { clientWidth: width, clientHeight: height } = this.plot;
    if (!this.#content || width < 150) return;
    const { figure, paths } = this.#content, em = parseFloat(getComputedStyle(this.plot).fontSize) * 0.8;
    const [left, right, top, bottom] = [4.8 * em, width - 1.4 * em, 0.6 * em, height - 2.5 * em];
    const xs = extent(figure.x, figure.series.map((series) => series.x));
    const ys = extent(figure.y, figure.series.flatMap((series) => [series.y, series.low ?? [], series.high ?? []]));
    /** @type {(x: number) => number} */
    const toX = (x) => left + ((x - xs[0]) / (xs[1] - xs[0])) * (right - left);
    /** @type {(y: number) => number} */
    const toY = (y) => bottom - Math.max(-50, Math.min(50, (y - ys[0]) / (ys[1] - ys[0]))) * (bottom - top);
    // The logarithm of 0 comes as null, and takes its line off the bottom.
    /** @type {(x: Values, y: Values) => string[]} */
    const points = (x, y) => x.map((at, i) => `${toX(at ?? 0).toFixed(1)},${toY(y[i] ?? -Infinity).toFixed(1)}`);

    const axes = svg("g", { class: "tick", "text-anchor": "middle" },
      svg("text", { x: (left + right) / 2, y: height - 0.25 * em }, figure.x.label),
      svg("text", { transform: `translate(${0.9 * em} ${(top + bottom) / 2}) rotate(-90)` }, figure.y.label));
    for (const x of ticks(xs, (right - left) / (3.5 * em), figure.x.label.startsWith("iteration") ? 1 : 0)) {
      axes.append(svg("path", { class: "grid", d: `M${toX(x)} ${top}V${bottom}` }), svg("text", { x: toX(x), y: bottom + 1.1 * em }, shown(x, 6)));
    }
    for (const y of ticks(ys, Math.min(10, (bottom - top) / (1.4 * em)), figure.y.scale || figure.name === "walk" ? 1 : 0)) {
      axes.append(svg("path", { class: "grid", d: `M${left} ${toY(y)}H${right}` }),
        svg("text", { x: left - 0.3 * em, y: toY(y) + 0.35 * em, "text-anchor": "end" }, figure.y.scale ? power(y) : shown(y, 6)));
    }

    const measured = svg("g", { "clip-path": `url(#${this.id}-past)` }), predicted = svg("g", { "clip-path": `url(#${this.id}-all)` });
    for (const path of paths) measured.append(svg("polyline", { class: `thin ${path.label}`, points: points(path.x, path.y).join(" ") }));
    for (const series of figure.series) {
      const group = series.kind === "theory" ? predicted : measured, colour = `c${series.color}`, line = points(series.x, series.y);
      if (series.low && series.high) {
        group.append(svg("polygon", { class: `band ${colour}`, points: [...points(series.x, series.high), ...points(series.x, series.low).reverse()].join(" ") }));
      }
      if (series.kind === "region") {
        const [from, to] = series.x.map((x) => toX(x ?? 0));
        group.append(svg("rect", { class: `band ${colour}`, x: from, width: to - from, y: top, height: bottom - top }));
      } else if (series.kind === "points") {
        // Dots that stand for iterations shrink to the room between them.
        const r = line.length === 1 ? 0.45 * em : Math.max(1, Math.min(0.35 * em, 0.35 * (toX(1) - toX(0))));
        group.append(...line.map((point) => svg("circle", { class: `dot ${colour}`, r, transform: `translate(${point})` })));
      } else {
        group.append(svg("polyline", { class: `${series.kind} ${colour}`, points: line.join(" ") }));
      }
    }

    const frame = { x: left - 0.6 * em, y: 0, width: right - left + 1.2 * em, height: bottom + 2 };
    const past = svg("rect", frame), cursor = svg("path", { class: "cursor" });
    this.#reveal = (k) => {
      past.setAttribute("width", String(k === Infinity ? frame.width : toX(k) - frame.x + 1));
      cursor.setAttribute("d", k === Infinity ? "" : `M${toX(k)} ${top}V${bottom}`);
    };
    this.#reveal(this.#until);
    this.plot.replaceChildren(svg("svg", { role: "img", "aria-label": figure.title },
      svg("clipPath", { id: `${this.id}-past` }, past), svg("clipPath", { id: `${this.id}-all` }, svg("rect", frame)), axes, cursor, predicted, measured));
  }
}
