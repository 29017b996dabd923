// A subgroup's line in the forest plot, and the axis that all share. Positions run from 0 to 1.
import { html, nothing } from "lit-html";
import { percent } from "../lib/panel.js";

/**
 * @typedef {object} Axis
 * @property {string} title
 * @property {string} hint
 * @property {[number, string][]} ticks
 * @property {[number, number]} span The ratios at its ends.
 * @property {number} one Where there is no effect.
 * @typedef {object} Ratio
 * @property {string} value
 * @property {string} interval
 * @property {string} basis
 * @property {boolean} optimistic Whether it is measured on the subjects that chose the rule.
 * @property {string} hint
 * @property {[number, number, number] | null} places The estimate and its interval.
 */

/** @param {Axis} axis */
export function forestTicks({ ticks, hint }) {
  return html`<span class="sv-forest" title=${hint}>${ticks.map(
    ([at, text]) => html`<span style="left: ${percent(at)}">${text}</span>`,
  )}</span>`;
}

/** @param {Ratio | null} ratio @param {Axis} axis */
export function forest(ratio, axis) {
  const line = (/** @type {number[]} */ [value, lower, upper]) =>
    html`<i class="sv-whisker" style="left: ${percent(lower)}; width: ${percent(upper - lower)}"></i>
      <i class="sv-estimate ${ratio?.optimistic ? "sv-optimistic" : ""}" style="left: ${percent(value)}"></i>`;
  return html`<span class="sv-forest" aria-hidden="true" title=${ratio?.hint ?? nothing}>
    <i class="sv-one" style="left: ${percent(axis.one)}"></i>${ratio?.places ? line(ratio.places) : nothing}
  </span>`;
}
