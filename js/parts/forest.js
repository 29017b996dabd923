// A subgroup's line in the forest plot, and the axis that all share. Positions run from 0 to 1.
import { html, nothing } from "lit-html";
import { percent } from "../lib/panel.js";

/**
 * @typedef {object} Axis
 * @property {string} title
 * @property {string} hint
 * @property {[number, string][]} ticks
 * @property {number} one Where there is no effect.
 * @property {number | null} overall A treatment's effect among all subjects.
 * @typedef {object} Ratio
 * @property {string} value
 * @property {string} interval
 * @property {string} basis
 * @property {string} hint
 * @property {[number, number, number] | null} places The estimate and its interval.
 * @property {number | null} searched Where it stood before it was corrected or held out.
 */

/** @param {string} kind @param {number | null} at */
const mark = (kind, at) =>
  at === null ? nothing : html`<i class=${kind} style="left: ${percent(at)}"></i>`;

/** @param {Axis} axis */
export function forestTicks({ ticks, hint }) {
  return html`<span class="sv-forest" title=${hint}>${ticks.map(
    ([at, text]) => html`<span style="left: ${percent(at)}">${text}</span>`,
  )}</span>`;
}

/** @param {Ratio | null} ratio @param {Axis} axis */
export function forest(ratio, axis) {
  const [value, lower, upper] = ratio?.places ?? [null, 0, 0];
  return html`<span class="sv-forest" aria-hidden="true" title=${ratio?.hint ?? nothing}>
    ${mark("sv-one", axis.one)}${mark("sv-overall", axis.overall)}
    <i class="sv-whisker" style="left: ${percent(lower)}; width: ${percent(upper - lower)}"></i>
    ${mark("sv-searched", ratio?.searched ?? null)}
    ${mark(ratio?.basis.startsWith("as searched") ? "sv-estimate sv-searched" : "sv-estimate", value)}
  </span>`;
}
