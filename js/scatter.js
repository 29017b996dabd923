// Subjects on two features, with the rule as a box whose edges can be dragged.
import { html, nothing } from "lit-html";
import { boundHandle } from "./lib/bound.js";
import { heading, select, textBox, tickBox } from "./lib/controls.js";
import { positionOn, stepByKey, throttle } from "./lib/drag.js";
import { panel, percent } from "./lib/panel.js";
import { CANVAS_PLACE, drawPoints, nearestPoint, pointAt } from "./lib/points.js";

/**
 * @typedef {[number, number]} Span
 * @typedef {{x: Span[], y: Span[]}} Box
 * @typedef {{name: string, title: string, ticks: [number, string][], missing: boolean}} Axis
 * @typedef {object} Backdrop
 * @property {DataView} positions
 * @property {Axis} x
 * @property {Axis} y
 * @property {string[] | null} features Null if there are too many for a menu.
 * @property {Box[]} planted
 * @typedef {object} Props
 * @property {DataView} membership
 * @property {string} colour
 * @property {Box} box
 * @property {Record<"x" | "y", import("./lib/bound.js").Bound[]>} bounds
 * @property {string} caption
 * @property {boolean} soft
 * @property {boolean} hoverable
 * @property {number | null} hovered
 * @typedef {import("./lib/panel.js").Context<Props, Backdrop>} Context
 */

const AXES = /** @type {const} */ (["x", "y"]);
const hovers = throttle();

const across = (/** @type {Span} */ [from, to]) =>
  `left: ${percent(from)}; width: ${percent(to - from)};`;
const upward = (/** @type {Span} */ [from, to]) =>
  `bottom: ${percent(from)}; height: ${percent(to - from)};`;

/** @param {Box} box @param {string} kind */
function rectangles(box, kind) {
  return box.x.flatMap((x) =>
    box.y.map((y) => html`<div class=${kind} style="${across(x)}${upward(y)}"></div>`),
  );
}

/** @param {Context} context @param {"x" | "y"} along */
function edges({ props, send }, along) {
  const other = props.box[along === "x" ? "y" : "x"].flat();
  /** @type {Span} */
  const reach = other.length ? [Math.min(...other), Math.max(...other)] : [0, 1];
  return props.bounds[along].map((bound) => {
    const at = percent(bound.position);
    const style =
      along === "x" ? `left: ${at}; ${upward(reach)}` : `bottom: ${at}; ${across(reach)}`;
    return boundHandle(bound, { along, style, send });
  });
}

/** @param {Context} context @param {"x" | "y"} axis */
function axisChoice({ backdrop, send }, axis) {
  const name = `${axis === "x" ? "Horizontal" : "Vertical"} feature`;
  const choose = (/** @type {string} */ feature) => send("set_axis", { axis, feature });
  const value = backdrop[axis].name;
  if (!backdrop.features) return textBox({ name, value }, choose);
  const options = backdrop.features.map((feature) => ({ value: feature, label: feature }));
  return select(axis, options, value, choose, { name });
}

/** @param {Context} context */
function subjects({ props, backdrop, send, local }) {
  /** @param {number | null} point */
  const hover = (point) => {
    if (!props.hoverable || point === local.get("point")) return;
    local.set("point", point);
    hovers.run(() => send("hover", { point }));
  };
  /** @param {PointerEvent} event */
  const move = (event) => {
    const area = /** @type {Element} */ (/** @type {Element} */ (event.target).parentElement);
    if (props.hoverable) hover(nearestPoint(backdrop.positions, positionOn(event, area), area));
  };
  const last = props.membership.byteLength - 1;
  const step = (/** @type {number} */ steps) =>
    hover(Math.min(last, Math.max(0, Number(local.get("point") ?? -1) + steps)));
  const keys = props.hoverable ? " Arrow keys step through the subjects." : "";
  return html`<canvas style=${CANVAS_PLACE} role="img" tabindex=${props.hoverable ? 0 : nothing}
    aria-label="Subjects by ${backdrop.x.name} and ${backdrop.y.name}.${keys}"
    @pointermove=${move} @pointerleave=${() => hover(null)} @blur=${() => hover(null)}
    @keydown=${(/** @type {KeyboardEvent} */ event) => stepByKey(event, step)}></canvas>`;
}

/** @param {Context} context */
function view(context) {
  const { props, backdrop, send, help } = context;
  const ring = props.hovered === null ? null : pointAt(backdrop.positions, props.hovered);
  const controls = AXES.map((axis) => axisChoice(context, axis));
  const longest = Math.max(...backdrop.y.ticks.map(([, text]) => text.length));
  const labelWidth = Math.min(Math.max(7 * longest, 28), 84);
  const room = AXES.map((axis) => (backdrop[axis].missing ? `sv-missing-${axis}` : "")).join(" ");
  return html`${heading("Subjects", help, controls)}
    <div class="sv-scatter" style="--sv-group: ${props.colour}; --sv-labels: ${labelWidth}px">
      <span class="sv-axis-title sv-axis-y">${backdrop.y.title}</span>
      <div class="sv-plot">
        <div class="sv-track ${room}">
          ${rectangles(props.box, "sv-box")}
          ${subjects(context)}
          ${backdrop.planted.map((box) => rectangles(box, "sv-planted"))}
          ${AXES.map((axis) =>
            backdrop[axis].ticks.map(
              ([at, text]) =>
                html`<span class="sv-tick sv-tick-${axis}" title=${text}
                  style="--sv-at: ${percent(at)}; --sv-ticks: ${backdrop[axis].ticks.length}">${text}</span>`,
            ),
          )}
          ${ring ? html`<div class="sv-ring" style="left: ${percent(ring.x)}; bottom: ${percent(ring.y)}"></div>` : nothing}
          ${AXES.map((axis) => edges(context, axis))}
        </div>
      </div>
      <span class="sv-axis-title sv-axis-x">${backdrop.x.title}</span>
    </div>
    <div class="sv-scatter-foot">
      <span class="sv-footnote" title=${props.caption}>${props.caption}</span>
      ${tickBox("Soft", props.soft, (on) => send("show_soft", { on }), "While training, shade each subject by its soft membership")}
    </div>`;
}

/** @param {Context} context */
function paint({ props, backdrop, el }) {
  const canvas = el.querySelector("canvas");
  if (canvas) drawPoints(canvas, backdrop.positions, props.membership, props.colour);
}

export default panel(view, paint);
