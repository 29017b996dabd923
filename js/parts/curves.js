// All that lies over the bqplot figure of the curves: its time axis, who is at risk, and the zoom.
import { html, nothing } from "lit-html";
import { button, heading, select, textMenu, tickBox, tip } from "../lib/controls.js";
import { clamp, positionOn, stepByKey, throttle, trace } from "../lib/drag.js";
import { percent } from "../lib/panel.js";

/**
 * @typedef {{name: string, colour: string, line: string, rows: [string, string[]][]}} Group
 * @typedef {object} Backdrop
 * @property {string} title
 * @property {[number, string][]} ticks
 * @property {string} timeLabel
 * @property {string | null} unit
 * @property {string[]} units
 * @property {{top: number, bottom: number, left: number, right: number}} margin The figure's.
 * @property {boolean} rising Whether the curves start from the bottom.
 * @property {boolean} zoomed
 * @property {boolean | null} individual Null where the design has no such curves.
 * @property {boolean | null} heldOut Null until there is a revealed holdout.
 * @property {boolean} full Whether the table counts the censored and the events too.
 * @typedef {object} Props
 * @property {Group[]} groups
 * @property {string} note
 * @property {{position: number, title: string, lines: [string, string][]} | null} estimates
 * @typedef {import("../lib/panel.js").Context<Props, Backdrop>} Context
 */

const COHORTS = ["searched", "held out"].map((value) => ({ value, label: value }));
const KEY_STEP = 0.02;
const NARROWEST_ZOOM = 0.02;
const hovers = throttle();

/** @param {Context} context */
function controls({ backdrop, send }) {
  const { zoomed, heldOut, individual } = backdrop;
  const cohort = (/** @type {string} */ value) =>
    send("show_holdout", { on: value === "held out" });
  const hint = "Overlay some subjects' own curves. Then point at a dot in the scatter.";
  return [
    zoomed ? button("Whole axis", () => send("zoom_out")) : nothing,
    heldOut === null
      ? nothing
      : select("", COHORTS, COHORTS[+heldOut].value, cohort, { name: "Whose curves" }),
    individual === null
      ? nothing
      : tickBox("Individual", individual, (on) => send("show_individual", { on }), hint),
  ];
}

/** @param {Context} context */
function plot({ props, backdrop, send, local, redraw }) {
  /** @param {number | null} position */
  const point = (position) => {
    if (position === (local.get("position") ?? null)) return;
    local.set("position", position);
    hovers.run(() => send("point_at_time", { position }));
  };
  /** @param {PointerEvent} event */
  const hover = (event) =>
    point(
      event.buttons
        ? null
        : clamp(positionOn(event, /** @type {Element} */ (event.currentTarget)).x),
    );
  /** @param {PointerEvent} event */
  const press = (event) =>
    trace(event, (from, to, done) => {
      const [start, end] = [Math.min(from.x, to.x), Math.max(from.x, to.x)];
      local.set(
        "range",
        done ? undefined : `left: ${percent(start)}; width: ${percent(end - start)}`,
      );
      if (done && end - start > NARROWEST_ZOOM) send("zoom", { start, end });
      redraw();
    });
  /** @param {KeyboardEvent} event */
  const key = (event) => {
    const at = Number(local.get("position") ?? 0);
    if (event.key === "+") send("zoom", { start: at / 2, end: (1 + at) / 2 });
    else if (event.key === "-") send("zoom_out");
    else stepByKey(event, (steps) => point(clamp(at + KEY_STEP * steps)));
  };
  const { estimates, note } = props;
  const range = local.get("range");
  return html`<div class="sv-track sv-over-figure" role="img" tabindex="0"
    aria-label="${backdrop.title}. Arrow keys read the curves, and plus and minus zoom."
    @pointermove=${hover} @pointerleave=${() => point(null)} @blur=${() => point(null)}
    @pointerdown=${press} @dblclick=${() => send("zoom_out")} @keydown=${key}>
    ${note ? html`<span class="sv-plot-note ${backdrop.rising ? "sv-high" : ""}">${note}</span>` : nothing}
    ${range ? html`<div class="sv-range" style=${range}></div>` : nothing}
    ${
      estimates
        ? html`<div class="sv-cursor" style="left: ${percent(estimates.position)}"></div>
          ${tip({ x: estimates.position, y: backdrop.rising ? 1 : 0 }, estimates.title, estimates.lines)}`
        : nothing
    }
  </div>`;
}

/** @param {Context} context */
function risk({ props, backdrop, send }) {
  const { ticks, timeLabel, unit, units, full } = backdrop;
  /** @param {string[]} texts @param {string} role */
  const cells = (texts, role) =>
    html`<span class="sv-risk-cells">${ticks.map(
      ([at], tick) => html`<span role=${role} style="left: ${percent(at)}">${texts[tick]}</span>`,
    )}</span>`;
  const options = units.map((value) => ({ value, label: value }));
  const rows = (/** @type {Group} */ { name, colour, line, rows }) =>
    rows.map(
      (
        [label, counts],
        place,
      ) => html`<div class="sv-risk-row ${place ? "sv-muted" : ""}" role="row">
        <span role="rowheader" aria-label="${name}, ${label}" title="${name}, ${label}"
          ><i style=${place ? nothing : `border-top: 2px ${line} ${colour}`}></i>${place ? label : name}</span>
        ${cells(counts, "cell")}</div>`,
    );
  const times = ticks.map(([, text]) => text);
  return html`<div class="sv-risk ${full ? "sv-full" : ""}" role="table" aria-label="Subjects at risk">
    <div class="sv-risk-row sv-risk-times" role="row"><span></span>${cells(times, "columnheader")}</div>
    <div class="sv-risk-row sv-risk-title">
      <button class="sv-chevron" type="button" aria-expanded=${full} title="Count the censored and the events too"
        @click=${() => send("show_full_table", { on: !full })}>At risk</button>
      <span class="sv-axis-title">${
        unit
          ? textMenu(timeLabel, "Unit of time", options, unit, (to) =>
              send("set_unit", { unit: to }),
            )
          : timeLabel
      }</span>
    </div>
    ${props.groups.map(rows)}
  </div>`;
}

/** @param {Context} context */
export function view(context) {
  const { title, margin } = context.backdrop;
  const sides = Object.entries(margin).map(([side, pixels]) => `--sv-${side}: ${pixels}px`);
  return html`${heading(title, context.help, controls(context))}
    <div style=${sides.join(";")}>${plot(context)}${risk(context)}</div>`;
}
