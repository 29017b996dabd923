// All that lies over the plot of the curves: its time axis, who is at risk, and the zoom.
import { html, nothing } from "lit-html";
import { button, heading, popover, select, textMenu, tickBox, tip } from "../lib/controls.js";
import { positionOn, stepByKey, trace } from "../lib/drag.js";
import { percent } from "../lib/panel.js";
import { clamp } from "../model/numbers.js";

/**
 * @typedef {{name: string, colour: string, line: string, rows: [string, string[]][]}} Group
 * @typedef {{panel: number, at: number, y: number, text: string, colour: string, side: string}} Share
 * @typedef {object} Backdrop
 * @property {string} title
 * @property {[number, number][]} panels Where each begins and ends. All show the same time.
 * @property {[number, string][]} ticks
 * @property {string} timeLabel
 * @property {string | null} unit
 * @property {string[]} units
 * @property {{top: number, bottom: number, left: number, right: number}} margin The figure's.
 * @property {boolean} rising Whether the curves start from the bottom.
 * @property {boolean} zoomed
 * @property {{name: string, label: string, hint: string, on: boolean}[]} choices
 * @property {boolean | null} heldOut Null until there is a revealed holdout.
 * @property {boolean} full Whether the table counts the censored and the events too.
 * @typedef {object} Props
 * @property {Group[]} groups
 * @property {string[]} titles Of the panels, if there are two.
 * @property {Share[]} shares Those that the sentence quotes.
 * @property {{x: number, y: number, mark: string, colour: string}[]} others Their curves' ends.
 * @property {string} note
 * @property {{position: number, title: string, lines: [string, string][]} | null} estimates
 * @typedef {import("../lib/panel.js").Context<Props, Backdrop>} Context
 */

const COHORTS = ["searched", "held out"].map((value) => ({ value, label: value }));
const KEY_STEP = 0.02;
const NARROWEST_ZOOM = 0.02;

/** @param {Context} context */
function controls(context) {
  const { backdrop, send } = context;
  const { zoomed, heldOut, choices } = backdrop;
  const cohort = (/** @type {string} */ value) =>
    send("show_holdout", { on: value === "held out" });
  const menu = (/** @type {() => void} */ fold) => {
    const whole = () => {
      send("zoom_out");
      fold();
    };
    return html`<div class="sv-choices">${choices.map(({ name, label, hint, on }) =>
      tickBox(label, on, (to) => send("show_curves", { name, on: to }), hint),
    )}${button("Whole time axis", whole, { off: !zoomed })}</div>`;
  };
  return [
    heldOut === null
      ? nothing
      : select("", COHORTS, COHORTS[+heldOut].value, cohort, { name: "Whose curves" }),
    popover("Show", menu, context),
  ];
}

/** What lies over the panels: their titles, and the shares that the sentence quotes. @param {Context} context */
function annotations({ props, backdrop: { panels, rising } }) {
  const between = (/** @type {number} */ from, /** @type {number} */ to) =>
    `left: ${percent(from)}; width: ${percent(to - from)}`;
  return html`${panels.length > 1 ? html`<div class="sv-gutter" style=${between(panels[0][1], panels[1][0])}></div>` : nothing}
    ${props.titles.map((text, place) => html`<span class="sv-panel-title" title=${text} style=${between(...panels[place])}>${text}</span>`)}
    ${props.others.map(
      ({ x, y, mark, colour }) =>
        html`<b class="sv-curve-end" style="left: ${percent(x)}; bottom: ${percent(y)}; color: ${colour}">${mark}</b>`,
    )}
    ${props.shares.map(({ panel, at, y, text, colour, side }) => {
      // A label stands on the side that its curve turns away from.
      const leftward = side !== "beside" && rising === (side === "above");
      return html`<span class="sv-share sv-${side} ${leftward ? "sv-leftward" : ""}"
          style="${between(...panels[panel])}; bottom: ${percent(y)}; --sv-at: ${percent(at)}; --sv-group: ${colour}"
          ><i></i><b>${text}</b></span>`;
    })}`;
}

/** @param {Context} context */
function plot(context) {
  const { props, backdrop, send, local, redraw } = context;
  /** The place of `x` in the panel that holds `origin`. @param {number} x */
  const within = (x, origin = x) => {
    const [from, to] = backdrop.panels[origin > 0.5 ? backdrop.panels.length - 1 : 0];
    return clamp((x - from) / (to - from));
  };
  const pointedAt = props.estimates?.position ?? null;
  const point = (/** @type {number | null} */ position) =>
    position === pointedAt || send("point_at_time", { position });
  /** @param {PointerEvent} event */
  const hover = (event) =>
    point(
      event.buttons
        ? null
        : within(positionOn(event, /** @type {Element} */ (event.currentTarget)).x),
    );
  /** @param {PointerEvent} event */
  const press = (event) =>
    trace(event, (from, to, done) => {
      const [start, end] = [Math.min(from.x, to.x), Math.max(from.x, to.x)];
      local.set(
        "range",
        done ? undefined : `left: ${percent(start)}; width: ${percent(end - start)}`,
      );
      const zoom = { start: within(start, from.x), end: within(end, from.x) };
      if (done && zoom.end - zoom.start > NARROWEST_ZOOM) send("zoom", zoom);
      redraw();
    });
  /** @param {KeyboardEvent} event */
  const key = (event) => {
    const at = pointedAt ?? 0;
    if (event.key === "+") send("zoom", { start: at / 2, end: (1 + at) / 2 });
    else if (event.key === "-") send("zoom_out");
    else stepByKey(event, (steps) => point(clamp(at + KEY_STEP * steps)));
  };
  const { estimates, note } = props;
  const range = local.get("range");
  const cursors = backdrop.panels.map(
    ([from, to]) => from + (estimates?.position ?? 0) * (to - from),
  );
  return html`<div class="sv-track sv-over-figure ${backdrop.rising ? "sv-rising" : ""}" role="img" tabindex="0"
    aria-label="${backdrop.title}. Arrow keys read the curves, and plus and minus zoom."
    @pointermove=${hover} @pointerleave=${() => point(null)} @blur=${() => point(null)}
    @pointerdown=${press} @dblclick=${() => send("zoom_out")} @keydown=${key}>
    ${annotations(context)}
    ${note ? html`<span class="sv-plot-note">${note}</span>` : nothing}
    ${range ? html`<div class="sv-range" style=${range}></div>` : nothing}
    ${
      estimates
        ? html`${cursors.map((at) => html`<div class="sv-cursor" style="left: ${percent(at)}"></div>`)}
          ${tip({ x: cursors[0], y: backdrop.rising ? 1 : 0 }, estimates.title, estimates.lines)}`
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
