// The permutation test with its live null histograms, and the holdout.
import { html, nothing } from "lit-html";
import { badge, button, progress, select, table } from "../lib/controls.js";
import { percent } from "../lib/panel.js";

/**
 * @typedef {object} Test
 * @property {string} mark
 * @property {string} colour
 * @property {string} name
 * @property {string} verdict
 * @property {number[]} heights Empty if the subgroup has no test.
 * @property {number} observed Its place on the histogram's axis.
 * @property {[number, string][]} ticks
 * @typedef {object} Content
 * @property {boolean} running
 * @property {boolean} canStart
 * @property {number} fraction
 * @property {string} status
 * @property {Test[]} nulls
 * @property {{text: string, canReveal: boolean, table: import("./prose.js").Table | null}} holdout
 */

const RUNS = ["100", "200", "1000", "5000"].map((value) => ({ value, label: value }));

/** @param {Test} test */
function nullHistogram(test) {
  const chart = html`<div class="sv-null-chart" role="img"
    aria-label="Best scores on shuffled outcomes, with the score of ${test.name} marked">
    ${test.heights.map((height) => html`<i style="height: ${percent(height)}"></i>`)}
    <div class="sv-observed" style="left: ${percent(test.observed)}">${badge(test)}</div>
    ${test.ticks.map(([at, text]) => html`<span class="sv-tick sv-tick-x" style="--sv-at: ${percent(at)}">${text}</span>`)}
  </div>
  <div class="sv-footnote">Grey: the best score found in each shuffle</div>`;
  return html`<div class="sv-null" style="--sv-group: ${test.colour}">
    <div class="sv-subtitle">${badge(test)} ${test.name}</div>
    ${test.heights.length ? chart : nothing}
    <p>${test.verdict}</p>
  </div>`;
}

/**
 * @param {Content} content
 * @param {import("../lib/panel.js").Context<unknown>} context
 */
export function validate({ running, canStart, fraction, status, nulls, holdout }, context) {
  const { send, local, redraw } = context;
  const runs = String(local.get("runs") ?? "1000");
  const choose = (/** @type {string} */ value) => {
    local.set("runs", value);
    redraw();
  };
  const act = () => (running ? send("stop_validating") : send("validate", { runs: Number(runs) }));
  return html`<div class="sv-row">
      ${button(running ? "Cancel" : "Run permutation test", act, { primary: !running, off: !running && !canStart })}
      ${running ? progress("Permutations", fraction) : select("Shuffles", RUNS, runs, choose)}
      <span class="sv-progress-text">${status}</span>
    </div>
    <div class="sv-nulls">${nulls.map(nullHistogram)}</div>
    <div class="sv-subtitle">Unseen subjects</div>
    <div class="sv-row">
      ${holdout.canReveal ? button("Reveal", () => send("reveal")) : nothing}<p>${holdout.text}</p>
    </div>
    ${holdout.table ? table(holdout.table.caption, holdout.table) : nothing}`;
}
