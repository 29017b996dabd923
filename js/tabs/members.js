// Who the members are, and how they overlap with those of other subgroups.
import { html, nothing } from "lit-html";
import { badge, table } from "../lib/controls.js";
import { percent } from "../lib/panel.js";

/**
 * @typedef {{mark: string, colour: string, name: string}} Group
 * @typedef {object} Content
 * @property {(Group & {depth: number, origin: string})[]} family
 * @property {import("./prose.js").Table[]} tables
 * @property {(Group & {overlaps: number[]})[]} matrix
 */

/** @param {Content} content */
function relations({ family, matrix }) {
  return html`
    <div>
      <div class="sv-subtitle">Which came from which</div>
      <ul class="sv-family">${family.map(
        (group) =>
          html`<li style="margin-left: ${20 * group.depth}px">${group.depth ? "↳ " : ""}${badge(group)}
            ${group.name} <span class="sv-muted">${group.origin}</span></li>`,
      )}</ul>
    </div>
    <div class="sv-table"><table class="sv-overlap">
      <caption>Overlap (Jaccard)</caption>
      <thead><tr><td></td>
        ${matrix.map((group) => html`<th scope="col" aria-label=${group.name}>${badge(group)}</th>`)}
      </tr></thead>
      <tbody>${matrix.map(
        (group) =>
          html`<tr><th scope="row">${badge(group)} ${group.name}</th>${group.overlaps.map(
            (share) =>
              html`<td style="--sv-share: ${percent(0.45 * share)}">${share.toFixed(2)}</td>`,
          )}</tr>`,
      )}</tbody>
    </table></div>`;
}

/** @param {Content} content */
export function members(content) {
  const [first, ...others] = content.tables.map((each) => table(each.caption, each));
  return html`<div class="sv-columns">${first}${content.matrix.length > 1 ? relations(content) : nothing}${others}</div>`;
}
