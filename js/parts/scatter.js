// Subjects on two features, with the rule as a box that can be resized, moved or drawn anew.
import { html, nothing } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { boundHandle } from "../lib/bound.js";
import { heading, textBox, textMenu, tickBox, tip } from "../lib/controls.js";
import { positionOn, stepByKey, throttle, trace } from "../lib/drag.js";
import { percent } from "../lib/panel.js";
import { CANVAS_PLACE, drawPoints, nearestPoint, pointAt } from "../lib/points.js";

/**
 * @typedef {[number, number]} Span
 * @typedef {{x: Span[], y: Span[]}} Box
 * @typedef {{name: string, title: string, ticks: [number, string][], missing: boolean}} Axis
 * @typedef {object} Backdrop
 * @property {DataView} positions
 * @property {Axis} x
 * @property {Axis} y
 * @property {import("../lib/controls.js").Option[] | null} features Null if too many for a menu.
 * @property {Box[]} planted
 * @typedef {object} Props
 * @property {DataView} membership
 * @property {string} colour
 * @property {Box} box
 * @property {Record<"x" | "y", import("../lib/bound.js").Bound[]>} bounds
 * @property {string} caption
 * @property {boolean} soft
 * @property {{point: number, title: string, lines: [string, string][]} | null} hovered
 * @typedef {import("../lib/panel.js").Context<Props, Backdrop>} Context
 */

const AXES = /** @type {const} */ (["x", "y"]);
// A box that is moved sideways must not gain a bound from an unsteady hand.
const LEAST_SHIFT = 0.03;
const BRUSH_SLACK = 6;
const ONE_LINE = 26;
const hovers = throttle();

const across = (/** @type {Span} */ [from, to]) =>
  `left: ${percent(from)}; width: ${percent(to - from)};`;
const upward = (/** @type {Span} */ [from, to]) =>
  `bottom: ${percent(from)}; height: ${percent(to - from)};`;

/** @param {Box} box @param {string} kind @param {(event: PointerEvent) => void} [press] */
function rectangles(box, kind, press) {
  return box.x.flatMap((x) =>
    box.y.map(
      (y) => html`<div class=${kind} style="${across(x)}${upward(y)}" @pointerdown=${press}></div>`,
    ),
  );
}

/** @param {Context} context @param {"x" | "y"} along */
function edges({ props, send }, along) {
  const other = props.box[along === "x" ? "y" : "x"].flat();
  /** @type {Span} */
  const reach = other.length ? [Math.min(...other), Math.max(...other)] : [0, 1];
  const [length, breadth] = along === "x" ? [across, upward(reach)] : [upward, across(reach)];
  return props.bounds[along].map((bound) => {
    const style = `${along === "x" ? "left" : "bottom"}: ${percent(bound.position)}; ${breadth}`;
    return html`${bound.spread ? html`<div class="sv-spread" style="${length(bound.spread)}${breadth}"></div>` : nothing}
      ${boundHandle(bound, { along, style, send })}`;
  });
}

/** @param {Context} context @param {PointerEvent} event */
function brush({ backdrop, send }, event) {
  /** @type {Parameters<typeof trace>[1]} */
  const report = (from, to, done) => {
    const spans = AXES.map((axis) => [
      backdrop[axis].name,
      ...[from[axis], to[axis]].sort((a, b) => a - b),
    ]);
    send("brush_box", { spans, done });
  };
  trace(event, report, BRUSH_SLACK);
}

/** The numeric sides of the box that have a bound. @param {Props} props */
const movable = (props) => AXES.filter((axis) => props.bounds[axis].some((bound) => !bound.open));

/** @param {Context} context @param {PointerEvent} event */
function move(context, event) {
  const { props, send } = context;
  if (event.shiftKey || !movable(props).length) return brush(context, event);
  trace(event, (from, to, done) => {
    const spans = movable(props).map((axis) => {
      const [lower, upper] = props.bounds[axis];
      const shift = Math.min(Math.max(to[axis] - from[axis], -lower.position), 1 - upper.position);
      const still = Math.abs(shift) < LEAST_SHIFT;
      return still ? null : [lower.feature, lower.position + shift, upper.position + shift];
    });
    send("move_box", { spans: spans.filter(Boolean), done });
  });
}

/** @param {"x" | "y"} axis */
const axisName = (axis) => `${axis === "x" ? "Horizontal" : "Vertical"} feature`;

/** @param {Context} context @param {"x" | "y"} axis */
function axisTitle({ backdrop, send }, axis) {
  const { name, title } = backdrop[axis];
  const choose = (/** @type {string} */ feature) => send("set_axis", { axis, feature });
  return html`<span class="sv-axis-title sv-axis-${axis}">${
    backdrop.features ? textMenu(title, axisName(axis), backdrop.features, name, choose) : title
  }</span>`;
}

/** @param {Context} context */
function controls({ props, backdrop, send }) {
  const box = (/** @type {"x" | "y"} */ axis) =>
    textBox({ name: axisName(axis), value: backdrop[axis].name }, (feature) =>
      send("set_axis", { axis, feature }),
    );
  const hint = "While training, shade each subject by its soft membership";
  return html`<span class="sv-aside" title=${props.caption}>${props.caption}</span>
    ${backdrop.features ? nothing : AXES.map(box)}
    ${tickBox("Soft", props.soft, (on) => send("show_soft", { on }), hint)}`;
}

/** @param {Backdrop} backdrop */
function ticks(backdrop) {
  return AXES.map((axis) =>
    backdrop[axis].ticks.map(
      ([at, text]) =>
        html`<span class="sv-tick sv-tick-${axis}" title=${text}
          style="--sv-at: ${percent(at)}; --sv-ticks: ${backdrop[axis].ticks.length}">${text}</span>`,
    ),
  );
}

/** @param {Context} context */
function hovered({ props: { hovered }, backdrop }) {
  if (!hovered) return nothing;
  const at = pointAt(backdrop.positions, hovered.point);
  return html`<div class="sv-ring" style="left: ${percent(at.x)}; bottom: ${percent(at.y)}"></div>
    ${tip(at, hovered.title, hovered.lines)}`;
}

/** @param {Context} context */
function plot(context) {
  const { props, backdrop, send, local } = context;
  /** @param {number | null} point */
  const hover = (point) => {
    if (point === (local.get("point") ?? null)) return;
    local.set("point", point);
    hovers.run(() => send("hover", { point }));
  };
  /** @param {PointerEvent} event */
  const point = (event) => {
    const area = /** @type {Element} */ (event.currentTarget);
    const busy = event.buttons || /** @type {Element} */ (event.target).closest(".sv-bound");
    hover(busy ? null : nearestPoint(backdrop.positions, positionOn(event, area), area));
  };
  const last = props.membership.byteLength - 1;
  const step = (/** @type {number} */ steps) =>
    hover(Math.min(last, Math.max(0, Number(local.get("point") ?? -1) + steps)));
  const room = AXES.map((axis) => (backdrop[axis].missing ? `sv-missing-${axis}` : "")).join(" ");
  const box = movable(props).length ? "sv-box sv-movable" : "sv-box";
  return html`<div class="sv-track ${room}" @pointermove=${point} @pointerleave=${() => hover(null)}>
    <canvas style=${CANVAS_PLACE}></canvas><canvas style=${CANVAS_PLACE}></canvas>
    <div class="sv-ground" role="img" tabindex="0"
      aria-label="Subjects by ${backdrop.x.title} and ${backdrop.y.title}. Arrow keys step through them."
      @pointerdown=${(/** @type {PointerEvent} */ event) => brush(context, event)} @blur=${() => hover(null)}
      @keydown=${(/** @type {KeyboardEvent} */ event) => stepByKey(event, step)}></div>
    ${rectangles(props.box, box, (event) => move(context, event))}
    ${guard([backdrop], () => [backdrop.planted.map((each) => rectangles(each, "sv-planted")), ticks(backdrop)])}
    ${AXES.map((axis) => edges(context, axis))}${hovered(context)}
  </div>`;
}

/** @param {Context} context */
export function view(context) {
  const { props, backdrop, help } = context;
  const longest = Math.max(...backdrop.y.ticks.map(([, text]) => text.length));
  const labelWidth = Math.min(Math.max(7 * longest, 21), 84);
  const titleWidth = backdrop.y.title.length > ONE_LINE ? 27 : 14;
  return html`${heading("Subjects", help, controls(context))}
    <div class="sv-scatter" style="--sv-group: ${props.colour}; --sv-labels: ${labelWidth}px; --sv-title: ${titleWidth}px">
      ${guard([backdrop], () => axisTitle(context, "y"))}
      <div class="sv-plot">${plot(context)}</div>
      ${guard([backdrop], () => axisTitle(context, "x"))}
    </div>`;
}

/**
 * Everyone is painted once, and only the members with each frame.
 * @param {Context} context
 */
export function after({ props, backdrop, el, local }) {
  const [everyone, members] = el.querySelectorAll("canvas");
  if (local.delete("resized") || local.get("painted") !== backdrop) {
    // Asking for a size makes the browser lay the page out, so a mere frame does not.
    const width = Math.round(everyone.clientWidth * devicePixelRatio);
    const height = Math.round(everyone.clientHeight * devicePixelRatio);
    for (const canvas of [everyone, members]) Object.assign(canvas, { width, height });
    drawPoints(everyone, backdrop.positions);
    local.set("painted", backdrop);
  }
  drawPoints(members, backdrop.positions, props);
}
