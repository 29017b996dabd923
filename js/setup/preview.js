// The whole population's Kaplan-Meier curve, by which a wrong choice of outcome shows.
import { html } from "lit-html";
import { heading } from "../lib/controls.js";
import { percent } from "../lib/panel.js";

/**
 * @typedef {object} Preview Times are shares of the longest follow-up.
 * @property {string} summary
 * @property {string[]} alerts
 * @property {string} axis
 * @property {[number, string][]} ticks
 * @property {number[]} times
 * @property {number[]} survival
 * @property {number[]} lower
 * @property {number[]} upper
 */

const TITLE = "Everyone's survival";
const HELP = `The share of subjects still free of the event as time passes, with its 95% band. \
If it falls much faster or slower than you expect, the wrong value may be ticked as the event.`;

/** The corners of a step curve. @param {number[]} times @param {number[]} values */
const steps = (times, values) =>
  times.flatMap((time, i) => [`${time},${1 - (values[i - 1] ?? 1)}`, `${time},${1 - values[i]}`]);

/** @type {(axis: string, at: number, text: string) => unknown} */
const tick = (axis, at, text) =>
  html`<span class="sv-tick sv-tick-${axis}" style="--sv-at: ${percent(at)}">${text}</span>`;

/** @param {Preview | null} curve */
export function preview(curve) {
  if (!curve) {
    return html`${heading(TITLE, HELP)}<p class="sv-muted">It appears once the outcome can be read.</p>`;
  }
  const { summary, alerts, axis, ticks, times, survival, lower, upper } = curve;
  const band = [...steps(times, upper), ...steps(times, lower).reverse()];
  return html`${heading(TITLE, HELP)}
    <div class="sv-scatter">
      <span class="sv-axis-title sv-axis-y">event-free</span>
      <div class="sv-plot"><div class="sv-track">
        <svg class="sv-preview" viewBox="0 0 1 1" preserveAspectRatio="none" role="img"
          aria-label="Kaplan-Meier curve of all subjects">
          <polygon points=${band.join(" ")} /><polyline points=${steps(times, survival).join(" ")} />
        </svg>
        ${ticks.map(([at, text]) => tick("x", at, text))}
        ${[0, 0.5, 1].map((at) => tick("y", at, `${100 * at}%`))}
      </div></div>
      <span class="sv-axis-title sv-axis-x">${axis}</span>
    </div>
    <p role="status">${summary}</p>
    ${alerts.map((alert) => html`<p class="sv-muted">${alert}</p>`)}`;
}
