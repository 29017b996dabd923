// The evidence for the subgroup on show: against chance, over resamples, and on unseen subjects.
import { html, nothing } from "lit-html";
import { button, progress, select } from "../lib/controls.js";
import { percent } from "../lib/panel.js";

/**
 * @typedef {import("../parts/cards.js").Verdict} Verdict
 * @typedef {{heights: number[], observed: number}} Histogram
 * @typedef {object} Content
 * @property {string} colour
 * @property {Verdict} chance
 * @property {Histogram | null} histogram
 * @property {Verdict} fragility
 * @property {string[]} spreads
 * @property {boolean} running
 * @property {boolean} canStart
 * @property {number} fraction
 * @property {string} status
 * @property {{sentences: string[], canReveal: boolean}} holdout
 * @typedef {import("../lib/panel.js").Context<unknown>} Context
 */

const RUNS = ["200", "1000", "5000"].map((value) => ({ value, label: value }));

/** @param {string} question @param {Verdict} verdict */
const title = (question, { short, tone }) =>
  html`<div class="sv-subtitle">${question} <span class="sv-verdict sv-${tone}">${short}</span></div>`;

/** @param {Histogram} histogram */
function shuffles({ heights, observed }) {
  return html`<div class="sv-null-chart" role="img" title="Grey: the best score in each shuffle. Line: this subgroup's."
    aria-label="Best scores on shuffled outcomes, with this subgroup's score marked">
    ${heights.map((height) => html`<i style="height: ${percent(height)}"></i>`)}
    <span class="sv-observed ${observed > 0.5 ? "sv-before" : ""}" style="left: ${percent(observed)}"><span>this score</span></span>
  </div>`;
}

/** @param {Content} content @param {Context} context */
function longerTest({ running, canStart, fraction, status }, { send, local, redraw }) {
  const runs = String(local.get("runs") ?? "1000");
  const choose = (/** @type {string} */ value) => {
    local.set("runs", value);
    redraw();
  };
  const act = () => (running ? send("stop_validating") : send("validate", { runs: Number(runs) }));
  return html`<div class="sv-row">
    ${button(running ? "Cancel" : "Run a full test", act, { off: !running && !canStart })}
    ${running ? progress("Permutations", fraction) : select("Shuffles", RUNS, runs, choose)}
    <span class="sv-progress-text sv-muted">${status}</span>
  </div>`;
}

/** @param {Content} content @param {Context} context */
export function evidence(content, context) {
  const { chance, histogram, fragility, spreads, holdout } = content;
  const paragraph = (/** @type {string} */ text) => html`<p>${text}</p>`;
  return html`<div class="sv-evidence" style="--sv-group: ${content.colour}">
    <section>${title("Chance", chance)}
      <p>${histogram ? shuffles(histogram) : nothing}${chance.long}</p>${longerTest(content, context)}</section>
    <section>${title("Resamples", fragility)}${[fragility.long, ...spreads].map(paragraph)}</section>
    <section><div class="sv-subtitle">Unseen subjects
      ${holdout.canReveal ? button("Reveal", () => context.send("reveal")) : nothing}</div>
      ${holdout.sentences.map(paragraph)}</section>
  </div>`;
}
