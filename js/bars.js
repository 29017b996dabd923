// A bar per feature: its histogram, the rule's interval or categories, and its weight.
import { html, nothing } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { repeat } from "lit-html/directives/repeat.js";
import { boundHandle } from "./lib/bound.js";
import { heading, iconButton } from "./lib/controls.js";
import { control, panel, percent } from "./lib/panel.js";

/**
 * @typedef {object} Feature
 * @property {string} name
 * @property {string} hint
 * @property {number[]} heights Of the histogram's bins, or of the categories.
 * @property {string[] | null} levels
 * @property {number} missing How many subjects have no value.
 * @typedef {object} Row
 * @property {boolean} used
 * @property {boolean} banned
 * @property {number | null} weight
 * @property {import("./lib/bound.js").Bound[]} bounds
 * @property {boolean[]} chosen
 * @property {boolean} missing Whether subjects with no value are let in.
 * @typedef {{features: Feature[], footnote: string, filter: string, searchable: boolean}} Backdrop
 * @typedef {{rows: Row[], colour: string, heaviest: number}} Props
 * @typedef {import("./lib/panel.js").Send} Send
 */

// A long name is cut in its middle, as gene and item names often differ only at the end.
const ENDING = 4;

/** @param {number[]} heights */
function histogram(heights) {
  const outline = heights.map((height, bin) => `V${1 - height}H${bin + 1}`).join("");
  return html`<svg viewBox="0 0 ${heights.length} 1" preserveAspectRatio="none" aria-hidden="true">
    <path d="M0 1${outline}V1z" /></svg>`;
}

/** @param {Feature} feature @param {Row} row @param {Send} send */
function interval(feature, { bounds }, send) {
  const [lower, upper] = bounds;
  const width = Math.max(0, upper.position - lower.position);
  const label = (/** @type {typeof lower} */ { text, open }) =>
    html`<span class="sv-limit ${open ? "sv-muted" : ""}">${text}</span>`;
  return html`${label(lower)}<div class="sv-track">
      ${guard([feature], () => histogram(feature.heights))}
      <div class="sv-interval" style="left: ${percent(lower.position)}; width: ${percent(width)}"></div>
      ${bounds.map((bound) => boundHandle(bound, { along: "x", style: `left: ${percent(bound.position)}`, send }))}
    </div>${label(upper)}`;
}

/** @param {Feature} feature @param {Row} row @param {Send} send */
function categories({ name, levels, heights }, { chosen }, send) {
  return html`<div class="sv-levels">${levels?.map(
    (label, level) =>
      html`<button class="sv-level" type="button" title=${label} aria-label="${name}: ${label}"
        aria-pressed=${chosen[level]} style="--sv-height: ${percent(0.3 * heights[level])}"
        @click=${() => send("toggle_level", { feature: name, label })}>${label}</button>`,
  )}</div>`;
}

/** @param {Feature} feature @param {Row} row @param {Props} props @param {Send} send */
function bar(feature, row, { heaviest }, send) {
  const { name, missing } = feature;
  const letters = [...name];
  const weight = row.weight?.toFixed(2);
  const tell = (/** @type {string} */ intent) => () => send(intent, { feature: name });
  return html`<div class="sv-bar ${row.used ? "sv-used" : ""} ${row.banned ? "sv-banned" : ""}"
    role="group" aria-label=${name}>
    <span class="sv-feature" title=${feature.hint}
      ><span>${letters.slice(0, -ENDING).join("")}</span>${letters.slice(-ENDING).join("")}</span>
    <div class="sv-values">
      ${(feature.levels ? categories : interval)(feature, row, send)}
      ${
        missing
          ? html`<button class="sv-level sv-no-value" type="button" aria-label="${name}: missing"
            title="${missing} with no value" aria-pressed=${row.missing} @click=${tell("toggle_missing")}>n/a</button>`
          : nothing
      }
    </div>
    <span class="sv-weight" title=${weight ? `Weight in training: ${weight}` : nothing}
      style="--sv-weight: ${percent((row.weight ?? 0) / heaviest)}">${weight}</span>
    ${iconButton("close", `Drop the condition on ${name}`, tell("drop_condition"), { off: !row.used })}
    ${iconButton("ban", `Ban ${name} from the next rounds`, tell("toggle_ban"), { pressed: row.banned })}
  </div>`;
}

/** @param {import("./lib/panel.js").Context<Props, Backdrop>} context */
function view({ props, backdrop, send, help }) {
  const search = html`<input class="sv-text" type="search" aria-label="Find a feature" placeholder="Find a feature"
    value=${backdrop.filter}
    @input=${(/** @type {Event} */ event) => send("filter_features", { text: control(event).value })}>`;
  const weighted = props.rows.some((row) => row.weight !== null);
  const controls = html`${backdrop.searchable ? search : nothing}
    <span class="sv-weight-title">${weighted ? "weight" : ""}</span>`;
  return html`${heading("Conditions", help, controls)}
    <div class="sv-bars" style="--sv-group: ${props.colour}">
      ${repeat(
        backdrop.features,
        (feature) => feature.name,
        (feature, index) => bar(feature, props.rows[index], props, send),
      )}
      ${backdrop.footnote ? html`<div class="sv-footnote">${backdrop.footnote}</div>` : nothing}
    </div>`;
}

export default panel(view);
