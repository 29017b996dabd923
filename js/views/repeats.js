// The playground's repeats: each sample's ratio as searched, corrected and true, on one log scale.
import { html } from "lit-html";
import { button } from "../lib/controls.js";
import { percent } from "../lib/panel.js";

/**
 * @typedef {{searched: number, corrected: number, true: number, passed: boolean}} Sample
 * @typedef {{text: string, samples: Sample[]}} Repeated
 */

/** @type {["searched" | "corrected" | "true", string][]} */
const ROWS = [
  ["searched", "As searched"],
  ["corrected", "Corrected"],
  ["true", "True"],
];
const TICKS = [0.25, 0.5, 1, 1.5, 2, 3, 5, 10, 20, 50, 100];

/** @param {Repeated} repeated @param {() => void} close */
export function repeats({ text, samples }, close) {
  const logs = samples.flatMap((each) => ROWS.map(([key]) => Math.log(each[key])));
  const [low, high] = [Math.min(0, ...logs) - 0.1, Math.max(0.7, ...logs) + 0.1];
  const left = (/** @type {number} */ log) => `left: ${percent((log - low) / (high - low))}`;
  const rows = ROWS.map(([key, label]) => {
    const mean = samples.reduce((sum, each) => sum + Math.log(each[key]), 0) / samples.length;
    return html`<span>${label}</span>
      <b title="The geometric mean">${samples.length ? Math.exp(mean).toFixed(2) : ""}</b>
      <span class="sv-repeat-dots"><u style=${left(0)}></u>${samples.map(
        (each) =>
          html`<i class=${each.passed ? "sv-passed" : ""} style=${left(Math.log(each[key]))}></i>`,
      )}</span>`;
  });
  const ticks = TICKS.filter((at) => low < Math.log(at) && Math.log(at) < high);
  return html`<div class="sv-repeats" role="group" aria-label="Repeats">
    <p><b role="status">${text}</b> Filled dots passed the test. Ratios found below 1 are inverted.</p>
    ${button("Close", close)}
    <div>${rows}<span></span><span></span>
      <span class="sv-repeat-ticks">${ticks.map((at) => html`<span style=${left(Math.log(at))}>${at}</span>`)}</span>
    </div>
  </div>`;
}
