// The signs that the map, the close-up and the strip share. Both pictures run from −200 to 200.

import { svg } from "./dom.js";

/**
 * A good model is round and a bad one square. An accepted step is filled and a rejected one hollow.
 * @param {{good: boolean, accepted: boolean}} step @param {Vector} at @param {number} r @returns {SVGElement}
 */
export function mark({ good, accepted }, [x, y], r) {
  const kind = `mark ${good ? "good" : "bad"} ${accepted ? "accepted" : "rejected"}`;
  return good ? svg("circle", { class: kind, cx: x, cy: y, r }) : svg("rect", { class: kind, x: x - r, y: y - r, width: 2 * r, height: 2 * r });
}

/** @param {Vector} tip from the origin @param {string} kind @returns {SVGElement} */
export function arrow([x, y], kind) {
  const length = Math.hypot(x, y), head = Math.min(16, length / 2);
  return svg("path", {
    class: `arrow ${kind}`, d: `M0 0H${length}m${-head} ${-head / 2}l${head} ${head / 2}l${-head} ${head / 2}`,
    transform: `rotate(${(Math.atan2(y, x) * 180) / Math.PI})`,
  });
}

/** @param {Element} picture @param {MouseEvent} event @returns {Vector} from −1 to 1, with y upwards */
export function pointedAt(picture, event) {
  const box = picture.getBoundingClientRect();
  return [(2 * (event.clientX - box.left)) / box.width - 1, 1 - (2 * (event.clientY - box.top)) / box.height];
}
