// Everyone's curve, by which a wrong choice of outcome shows.
import { html } from "lit-html";
import { heading } from "../lib/controls.js";
import { percent } from "../lib/panel.js";

/**
 * @typedef {object} Curve Times and estimates are shares of their axes.
 * @property {string} name
 * @property {number[]} times
 * @property {number[]} estimate
 * @property {number[]} lower
 * @property {number[]} upper
 * @typedef {object} Preview
 * @property {string} title
 * @property {string} estimate
 * @property {string} summary
 * @property {string[]} alerts
 * @property {string} axis
 * @property {[number, string][]} ticks
 * @property {number} top
 * @property {Curve[]} curves
 */

const HELP = `The share of subjects still free of the event as time passes, with its 95% band. \
Where events compete, it is the share who have had each. If it moves much faster or slower than you \
expect, the wrong value may be ticked as the event.`;

/** The corners of a step curve. @param {number[]} times @param {number[]} values */
const steps = (times, values) =>
  times.flatMap((time, i) => [
    `${time},${1 - values[Math.max(i - 1, 0)]}`,
    `${time},${1 - values[i]}`,
  ]);

/** @type {(axis: string, at: number, text: string) => unknown} */
const tick = (axis, at, text) =>
  html`<span class="sv-tick sv-tick-${axis}" style="--sv-at: ${percent(at)}">${text}</span>`;

/** @param {Curve} curve @param {number} place */
function drawn({ name, times, estimate, lower, upper }, place) {
  const band = [...steps(times, upper), ...steps(times, lower).reverse()];
  return html`<svg class="sv-preview sv-curve-${place}" viewBox="0 0 1 1" preserveAspectRatio="none"
    role="img" aria-label="Curve of ${name || "all subjects"}">
    <polygon points=${band.join(" ")} /><polyline points=${steps(times, estimate).join(" ")} />
  </svg>`;
}

/** @param {Preview | null} shown */
export function preview(shown) {
  if (!shown) {
    return html`${heading("Everyone's survival", HELP)}<p class="sv-muted">It appears once the outcome can be read.</p>`;
  }
  const { title, estimate, summary, axis, ticks, top, curves } = shown;
  const key = curves.map(({ name }, place) =>
    name ? html`<span class="sv-curve-key sv-curve-${place}" title=${name}>${name}</span>` : "",
  );
  return html`${heading(title, HELP, key)}
    <div class="sv-scatter">
      <span class="sv-axis-title sv-axis-y">${estimate}</span>
      <div class="sv-plot"><div class="sv-track">
        ${curves.map(drawn)}
        ${ticks.map(([at, text]) => tick("x", at, text))}
        ${[0, 0.5, 1].map((at) => tick("y", at, `${Math.round(100 * top * at)}%`))}
      </div></div>
      <span class="sv-axis-title sv-axis-x">${axis}</span>
    </div>
    <div class="sv-preview-words">
      <p role="status">${summary}</p>
    </div>`;
}
