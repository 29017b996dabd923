// The ticked subgroups together: their points, and the risk groups with their curves.
import { html, nothing, svg } from "lit-html";
import { actions, badge, progress, select } from "../lib/controls.js";
import { percent } from "../lib/panel.js";

/**
 * @typedef {{cIndex: string, length: number}} Bar
 * @typedef {[number, string]} Tick
 * @typedef {object} Plot Places run from 0 to 1.
 * @property {string} label
 * @property {string} time
 * @property {[number, number][][]} lines
 * @property {number} horizon
 * @property {Tick[]} xTicks
 * @property {Tick[]} yTicks
 * @typedef {Record<"name" | "colour" | "points" | "size" | "events" | "estimate", string>} Group
 * @typedef {object} Content
 * @property {(Bar & Record<"mark" | "colour" | "rule" | "points", string>)[]} points
 * @property {Bar | null} forest
 * @property {string} forestName
 * @property {string} headline
 * @property {number} nGroups
 * @property {string} horizon
 * @property {Group[]} groups
 * @property {Plot} plot
 * @property {{text: string, figure: string, caveats: string}[]} validations
 * @property {import("../lib/controls.js").Action[]} actions
 * @property {number | null} progress
 * @property {string[]} notes
 */

const COUNTS = ["2", "3", "4", "5", "6"].map((value) => ({ value, label: value }));

/** @param {Bar} bar */
const bar = ({ cIndex, length }) =>
  html`<td class="sv-together-bar" style="--sv-share: ${percent(length)}">${cIndex}</td>`;

/** @param {Content} content */
function pointsTable({ points, forest, forestName }) {
  return html`<table class="sv-together-points" aria-label="Points">
    <thead><tr><th scope="col">Ticked subgroup</th><th scope="col">Points</th>
      <th scope="col" title="Of the rules down to this row. The bars start at 0.5, which is chance.">C-index so far</th></tr></thead>
    <tbody>${points.map(
      (row) =>
        html`<tr><th scope="row" title=${row.rule}>${badge(row)} ${row.rule}</th><td><b>${row.points}</b></td>${bar(row)}</tr>`,
    )}</tbody>
    ${forest ? html`<tfoot><tr><th scope="row" colspan="2">${forestName}</th>${bar(forest)}</tr></tfoot>` : nothing}
  </table>`;
}

/** @param {Content} content */
function groupsTable({ groups, horizon }) {
  return html`<table class="sv-together-groups" aria-label="Risk groups">
    <thead><tr><th scope="col">Group</th><th scope="col">Points</th><th scope="col">Subjects</th>
      <th scope="col">Events</th><th scope="col" title="With its 95% interval">${horizon}</th></tr></thead>
    <tbody>${groups.map(
      (group, number) =>
        html`<tr><th scope="row" title=${group.name}><i style="background: ${group.colour}"></i>${number}</th>
          <td>${group.points}</td><td>${group.size}</td><td>${group.events}</td><td>${group.estimate}</td></tr>`,
    )}</tbody>
  </table>`;
}

/** @param {[number, number][]} line */
const steps = (line) => line.map(([x, y], k) => (k ? `H${x}V${1 - y}` : `M${x} ${1 - y}`)).join("");

/** The lines stretch with their box, so the labels are not part of the drawing. @param {Content} content */
function curves({ plot, groups }) {
  return html`<div class="sv-together-plot" role="img" aria-label=${plot.label}>
    <svg viewBox="0 0 1 1" preserveAspectRatio="none">
      ${plot.yTicks.map(([y]) => svg`<path class="sv-together-grid" d="M0 ${y}H1"/>`)}
      <path class="sv-together-horizon" d="M${plot.horizon} 0V1"/>
      ${plot.lines.map((line, k) => svg`<path stroke=${groups[k].colour} d=${steps(line)}/>`)}
    </svg>
    ${plot.yTicks.map(([y, text]) => html`<span class="sv-together-y" style="bottom: ${percent(y)}">${text}</span>`)}
    ${plot.xTicks.map(([x, text]) => html`<span class="sv-together-x" style="left: ${percent(x)}">${text}</span>`)}
    <span class="sv-together-time">${plot.time}</span>
  </div>`;
}

/** @param {Content} content @param {import("../lib/panel.js").Context<unknown>} context */
export function risk(content, { send }) {
  const count = (/** @type {string} */ value) =>
    send("show_risk_groups", { n_groups: Number(value) });
  return html`<div class="sv-row">
      <p class="sv-together-headline"><b>${content.headline}</b>
        <span class="sv-muted">Optimistic: measured on the searched subjects.</span></p>
      ${content.progress === null ? nothing : progress("Cross-validation", content.progress)}
      ${actions(content.actions, send)}
      ${select("Groups", COUNTS, String(content.nGroups), count, { name: "Number of risk groups" })}
    </div>
    ${content.validations.map(
      ({ text, figure, caveats }) =>
        html`<p role="status">${text} <b>${figure}</b> <span class="sv-muted">${caveats}</span></p>`,
    )}
    <div class="sv-together sv-table">
      <div>${pointsTable(content)}${groupsTable(content)}
        ${content.notes.map((text) => html`<p class="sv-muted">${text}</p>`)}</div>
      ${curves(content)}
    </div>`;
}
