// The rule as text, and a bar per feature: its histogram, what the rule lets in, and its weight.
import { html, nothing } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { repeat } from "lit-html/directives/repeat.js";
import { boundHandle } from "../lib/bound.js";
import { heading, iconButton } from "../lib/controls.js";
import { control, percent } from "../lib/panel.js";
import { grouped } from "../model/numbers.js";
import { FEW_LEVELS } from "../model/scales.js";
import { constraintControls, isConstrained, restore } from "./constraints.js";
import { ruleBox } from "./rule.js";

/**
 * @typedef {object} Feature
 * @property {string} name
 * @property {string} label
 * @property {string} hint
 * @property {number[]} heights Of the histogram's bins, or of the categories.
 * @property {string[] | null} levels
 * @property {number} missing How many subjects have no value.
 * @property {Row} idle Its row while the rule has no condition on it.
 * @typedef {object} Row
 * @property {boolean} used
 * @property {boolean} dropped Whether this step of pruning has taken its condition away.
 * @property {import("../lib/bound.js").Bound[]} bounds
 * @property {boolean[]} chosen
 * @property {boolean} missing Whether subjects with no value are let in.
 * @typedef {{features: Feature[], footnote: string, filter: string, searchable: boolean}} Backdrop
 * @typedef {object} OwnProps
 * @property {(Row | null)[]} rows Null for an idle one.
 * @property {(number | null)[]} weights
 * @property {number} heaviest
 * @property {string[]} banned
 * @property {import("../model/scene.js").Constraints} [constraints] If the host can search.
 * @property {string} answered
 * @property {string} colour
 * @typedef {OwnProps & import("./rule.js").Props} Props
 * @typedef {import("../lib/panel.js").Send} Send
 */

// A long name is cut in its middle, as gene and item names often differ only at the end.
const ENDING = 4;
// The share of a bar that the value of a bound may take.
const LABEL_ROOM = 0.2;
// The same for a value as long as a date.
const [DATE_LENGTH, DATE_ROOM] = [10, 0.36];
const SOME_LEVELS = 6;

/** @param {number[]} heights */
function histogram(heights) {
  const outline = heights.map((height, bin) => `V${1 - height}H${bin + 1}`).join("");
  return html`<svg viewBox="0 0 ${heights.length} 1" preserveAspectRatio="none" aria-hidden="true">
    <path d="M0 1${outline}V1z" /></svg>`;
}

/** @param {number} from @param {number} to */
const between = (from, to) => `left: ${percent(from)}; width: ${percent(Math.max(0, to - from))}`;

/** The bounds' values, outside the interval where there is room. @param {Row["bounds"]} bounds */
function values([lower, upper]) {
  /** @param {string} text @param {number} at @param {boolean} before */
  const value = (text, at, before) =>
    html`<span class="sv-value ${before ? "sv-before" : ""}" style="left: ${percent(at)}">${text}</span>`;
  if (Math.max(lower.text.length, upper.text.length) >= DATE_LENGTH) {
    // Two would cover the feature's name. The rule's text has any that does not fit.
    const inside = upper.position - lower.position > (lower.open || upper.open ? 1 : 2) * DATE_ROOM;
    return [lower, upper].map(({ text, position, open }, side) => {
      const outside = (side ? 1 - position : position) > DATE_ROOM;
      return open || !(outside || inside)
        ? nothing
        : value(text, position, outside !== Boolean(side));
    });
  }
  const cramped = [lower.position < LABEL_ROOM, upper.position > 1 - LABEL_ROOM];
  if (
    lower.open ||
    upper.open ||
    upper.position - lower.position > 2 * LABEL_ROOM ||
    !cramped.includes(true)
  )
    return [lower, upper].map(({ text, position, open }, side) =>
      open ? nothing : value(text, position, cramped[side] === Boolean(side)),
    );
  return value(
    `${lower.text} to ${upper.text}`,
    (cramped[0] ? upper : lower).position,
    !cramped[0],
  );
}

/** @param {Feature} feature @param {Row} row @param {Send} send */
function interval(feature, { bounds }, send) {
  return html`<div class="sv-track">
    ${guard([feature], () => histogram(feature.heights))}
    <div class="sv-interval" style=${between(bounds[0].position, bounds[1].position)}></div>
    ${bounds.map((bound) => boundHandle(bound, { along: "x", style: `left: ${percent(bound.position)}`, send }))}
    ${values(bounds)}
  </div>`;
}

/** @param {Feature} feature @param {Row} row @param {Send} send */
function categories({ name, label: feature, levels, heights }, { chosen }, send) {
  const all = [...heights.keys()];
  // Of many, it shows those that the rule lists, and then the commonest.
  const first = all.toSorted((a, b) => +chosen[b] - +chosen[a] || heights[b] - heights[a]);
  const shown = all.length > FEW_LEVELS ? first.slice(0, SOME_LEVELS).sort((a, b) => a - b) : all;
  const more = all.length - shown.length;
  const chip = (/** @type {number} */ level, label = levels?.[level]) =>
    html`<button class="sv-level" type="button" title=${label} aria-label="${feature}: ${label}"
      aria-pressed=${chosen[level]} style="--sv-height: ${percent(0.3 * heights[level])}"
      @click=${() => send("toggle_level", { feature: name, label })}>${label}</button>`;
  return html`<div class="sv-levels">${shown.map((level) => chip(level))}
    ${more ? html`<span class="sv-tag" title="Type any of them in the rule">and ${grouped(more)} more</span>` : nothing}</div>`;
}

/**
 * @param {Feature} feature
 * @param {Row} row
 * @param {{weight: number | null, heaviest: number, banned: boolean, pin: unknown}} state
 * @param {Send} send
 */
function bar(feature, row, { weight, heaviest, banned, pin }, send) {
  const { name, label, missing } = feature;
  const letters = [...label];
  const tell = (/** @type {string} */ intent) => () => send(intent, { feature: name });
  return html`<div class="sv-bar ${row.used ? "sv-used" : ""} ${banned ? "sv-banned" : ""} ${row.dropped ? "sv-dropped" : ""}"
    role="group" aria-label=${label}>
    <span class="sv-feature" title=${feature.hint}
      ><span>${letters.slice(0, -ENDING).join("")}</span>${letters.slice(-ENDING).join("")}</span>
    <div class="sv-values">
      ${(feature.levels ? categories : interval)(feature, row, send)}
      ${
        missing
          ? html`<button class="sv-level sv-no-value" type="button" aria-label="${label}: missing"
            title="${missing} with no value" aria-pressed=${row.missing} @click=${tell("toggle_missing")}>n/a</button>`
          : nothing
      }
    </div>
    <span class="sv-weight ${weight ? "" : "sv-zero"}" title=${weight === null ? nothing : "Its weight at this step of training"}
      style="--sv-weight: ${percent((weight ?? 0) / heaviest)}">${weight?.toFixed(2)}</span>
    ${iconButton("close", `Drop the condition on ${label}`, tell("drop_condition"), { off: !row.used })}
    ${iconButton("ban", `Ban ${label} from the next rounds`, tell("toggle_ban"), { pressed: banned })}
    ${pin}
  </div>`;
}

/** @param {import("../lib/panel.js").Context<Props, Backdrop>} context */
export function view(context) {
  const { props, backdrop, send, help, local, redraw } = context;
  const search = html`<input class="sv-text sv-find" type="search" aria-label="Find a feature" placeholder="Find"
    value=${backdrop.filter}
    @input=${(/** @type {Event} */ event) => send("filter_features", { text: control(event).value })}>`;
  /** @param {Feature} feature @param {number} index */
  const line = (feature, index) => {
    const [row, weight] = [props.rows[index] ?? feature.idle, props.weights[index]];
    const banned = props.banned.includes(feature.name);
    const { constraints } = props;
    const constraint = constraints?.rows.find((each) => each.feature === feature.name);
    const open = local.get("constraining") === feature.name;
    const unfold = () => {
      local.set("constraining", open ? null : feature.name).set("unfolded", !open);
      redraw();
    };
    const pinned = Boolean(constraint && isConstrained(constraint));
    const pin = () =>
      constraint
        ? iconButton("pin", `Constrain ${feature.label} in the next rounds`, unfold, {
            pressed: open || pinned,
          })
        : nothing;
    const own = guard([feature, row, weight, weight && props.heaviest, banned, open, pinned], () =>
      bar(feature, row, { weight, heaviest: props.heaviest, banned, pin: pin() }, send),
    );
    return html`${own}${open && constraint && constraints ? constraintControls(constraint, feature.label, constraints, send) : nothing}`;
  };
  const weighted = props.weights.some((weight) => weight !== null);
  const weights = html`<span class="sv-weight-title">${weighted ? "weight" : ""}</span>`;
  const longest = Math.max(...backdrop.features.map(({ label }) => label.length), 1);
  return html`${heading("Rule", help, [ruleBox(context), backdrop.searchable ? search : nothing, weights])}
    <div class="sv-bars" style="--sv-group: ${props.colour}; --sv-names: ${0.68 * longest + 0.8}em">
      ${repeat(backdrop.features, (feature) => feature.name, line)}
      ${backdrop.footnote ? html`<div class="sv-footnote">${backdrop.footnote}</div>` : nothing}
    </div>`;
}

/** @param {import("../lib/panel.js").Context<Props, Backdrop>} context */
export function after({ props, local, el }) {
  // Another subgroup has another colour, and its own features stand first.
  if (local.get("colour") !== props.colour) el.querySelector(".sv-bars")?.scrollTo(0, 0);
  local.set("colour", props.colour);
  const constraint = props.constraints?.rows.find(
    (each) => each.feature === local.get("constraining"),
  );
  const line = constraint && el.querySelector(".sv-constraints");
  if (line && local.get("answered") !== props.answered) restore(line, constraint);
  local.set("answered", props.answered);
  if (!line || !local.get("unfolded")) return;
  // Bring it into view without scrolling the page.
  const list = /** @type {Element} */ (line.parentElement);
  list.scrollTop += Math.max(
    0,
    line.getBoundingClientRect().bottom - list.getBoundingClientRect().bottom,
  );
  local.delete("unfolded");
}
