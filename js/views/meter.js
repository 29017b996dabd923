// While a rule moves: its score against what luck reaches, so that one feels where a finding ends.
import { html } from "lit-html";
import { percent } from "../lib/panel.js";
import { clamp, figureText } from "../model/numbers.js";

/** @typedef {{score: number, critical: number | null, sampled: boolean}} Luck */

// Luck's reach takes this much of the meter. Beyond it, ever higher scores close in on the end.
const LUCK = 0.35;
const HINT =
  "The score is the rule's chi-square less a cost for its conditions. With shuffled outcomes, the best of all rules seldom gets past the line.";

/** @param {Luck} luck @param {string} colour */
export function meter({ score, critical, sampled }, colour) {
  const times = critical === null ? 0 : score / Math.max(critical, 1e-9);
  const filled = times > 1 ? 1 - (1 - LUCK) / Math.sqrt(times) : LUCK * clamp(times);
  const beats = critical !== null && score > critical;
  let words = beats ? "Beats luck" : "Luck could do this";
  if (critical === null) words = "No rule beats luck here";
  const reach = critical === null ? "" : `, luck ${figureText(critical, 2)}`;
  const figures = `score ${sampled ? "≈" : ""}${score >= 0.5 ? figureText(score, 2) : "0"}${reach}`;
  return html`<span class="sv-luck ${beats ? "sv-good" : "sv-bad"}" role="meter" title=${HINT}
    aria-label="Score against luck" aria-valuemin="0" aria-valuemax="1" aria-valuenow=${filled.toFixed(2)}
    aria-valuetext="${words}: ${figures}"
    style="--sv-group: ${colour}; --sv-filled: ${percent(filled)}; --sv-reach: ${percent(LUCK)}"
    ><b>${words}</b><i></i><span class="sv-muted">${figures}</span></span>`;
}
