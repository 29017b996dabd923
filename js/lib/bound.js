// One draggable bound of a rule, on a bar or on the scatter's box.
import { html } from "lit-html";
import { follow, stepByKey } from "./drag.js";

/**
 * @typedef {object} Bound
 * @property {string} feature
 * @property {string} label
 * @property {"lower" | "upper"} side
 * @property {number} position
 * @property {string} text Rounded to fit.
 * @property {string} exact
 * @property {boolean} open Whether it excludes nobody.
 * @property {{span: [number, number], text: string} | null} spread Where it fell in most resamples.
 */

/**
 * @param {Bound} bound
 * @param {{along: "x" | "y", style: string, send: import("./panel.js").Send}} place
 */
export function boundHandle(
  { feature, label, side, position, exact, open },
  { along, style, send },
) {
  return html`<div
    class="sv-bound sv-bound-${along} sv-${side} ${open ? "sv-open" : ""}"
    style=${style}
    role="slider"
    tabindex="0"
    aria-label="${label}, ${side} bound"
    aria-orientation=${along === "x" ? "horizontal" : "vertical"}
    aria-valuemin="0"
    aria-valuemax="100"
    aria-valuenow=${Math.round(100 * position)}
    aria-valuetext=${exact}
    title="${label}, ${side} bound: ${exact}"
    @pointerdown=${(/** @type {PointerEvent} */ event) =>
      follow(event, along, (to, done) => send("drag_bound", { feature, side, position: to, done }))}
    @keydown=${(/** @type {KeyboardEvent} */ event) =>
      stepByKey(event, (steps) => send("nudge_bound", { feature, side, steps }))}
  ></div>`;
}
