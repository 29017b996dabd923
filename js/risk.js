// At risk, censored and events, aligned under the survival curves' time axis.
import { html } from "lit-html";
import { panel, percent } from "./lib/panel.js";

/**
 * @typedef {object} Props
 * @property {{position: number, text: string}[]} ticks
 * @property {string} timeLabel
 * @property {{name: string, colour: string, rows: [string, string[]][]}[]} groups
 * @property {{left: number, right: number}} margin The figure's, in pixels.
 */

/** @param {import("./lib/panel.js").Context<Props>} context */
function view({ props: { ticks, timeLabel, groups, margin } }) {
  /** @param {string[]} texts @param {string} role */
  const cells = (texts, role) =>
    html`<span class="sv-risk-cells">${texts.map(
      (text, tick) =>
        html`<span role=${role} style="left: ${percent(ticks[tick].position)}">${text}</span>`,
    )}</span>`;
  return html`<div class="sv-risk" role="table" aria-label="Subjects at risk, censored and with events"
    style="--sv-left: ${margin.left}px; --sv-right: ${margin.right}px">
    <div class="sv-risk-row sv-risk-times" role="row">
      <span role="columnheader" title=${timeLabel}>${timeLabel}</span>
      ${cells(
        ticks.map((tick) => tick.text),
        "columnheader",
      )}
    </div>
    ${groups.map(
      ({ name, colour, rows }) =>
        html`<div class="sv-risk-group" role="rowgroup" style="--sv-group: ${colour}">
          <span class="sv-risk-name" aria-hidden="true">${name}</span>
          ${rows.map(
            ([label, counts]) =>
              html`<div class="sv-risk-row" role="row">
                <span role="rowheader" aria-label="${name}, ${label}">${label}</span>${cells(counts, "cell")}
              </div>`,
          )}
        </div>`,
    )}
  </div>`;
}

export default panel(view);
