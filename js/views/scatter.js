// Subjects on two features, with the rule as a box that can be resized, moved or drawn anew.
import { html, nothing } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { boundHandle } from "../lib/bound.js";
import { badge, heading, select, textBox, textMenu, tip } from "../lib/controls.js";
import { positionOn, stepByKey, trace } from "../lib/drag.js";
import { spaced } from "../lib/labels.js";
import { percent } from "../lib/panel.js";
import * as points from "../lib/points.js";
import { sizeControl } from "./size.js";

/**
 * @typedef {[number, number]} Span
 * @typedef {{x: Span[], y: Span[]}} Box
 * @typedef {{name: string, title: string, ticks: [number, string][], missing: boolean, named: boolean}} Axis
 * @typedef {{x: Span, y: Span, rate: string, count: string, fill: number, hint: string}} Cell
 * @typedef {{mark: string, colour: string, box: Box | null, members: Uint8Array}} Earlier
 * @typedef {object} Backdrop
 * @property {string} title
 * @property {Float32Array} positions
 * @property {Axis} x
 * @property {Axis} y
 * @property {import("../lib/controls.js").Option[] | null} features Null if too many for a menu.
 * @property {Box[]} planted
 * @property {Earlier[]} earlier The subgroups that steer the round on show.
 * @property {Cell[] | null} cells They stand in for the dots where both features have few values.
 * @property {string} dots What the dots' colours mean.
 * @property {import("../lib/controls.js").Option[]} colourings
 * @property {{bytes: Uint8Array, least: string, most: string, none: string} | null} shades
 * @typedef {object} Props
 * @property {Uint8Array} membership
 * @property {string} colour
 * @property {Box} box
 * @property {Record<"x" | "y", import("../lib/bound.js").Bound[]>} bounds
 * @property {string} caption
 * @property {Box | null} best The best rule so far, while pruning tries a shorter one.
 * @property {import("./size.js").Ladder | null} ladder
 * @property {boolean} canSeekSizes
 * @property {{point: number, title: string, lines: [string, string][]} | null} hovered
 * @typedef {import("../lib/panel.js").Context<Props, Backdrop>} Context
 */

const AXES = /** @type {const} */ (["x", "y"]);
// A box that is moved sideways must not gain a bound from an unsteady hand.
const LEAST_SHIFT = 0.03;
const BRUSH_SLACK = 6;
const ONE_LINE = 24;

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
    const { spread } = bound;
    return html`${spread ? html`<div class="sv-spread sv-spread-${along}" title=${spread.text} style=${length(spread.span)}></div>` : nothing}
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
  const colour = (/** @type {string} */ by) => send("colour_dots", { by });
  const { shades } = backdrop;
  const legend = () =>
    html`<span class="sv-aside sv-shades">${shades?.least}<i style="background: linear-gradient(to right, ${points.RAMP.join()})"></i
      >${shades?.most}${shades?.none ? html`<b></b>${shades.none}` : nothing}</span>`;
  return html`${shades ? legend() : html`<span class="sv-aside" title=${props.caption}>${props.caption}</span>`}
    ${backdrop.features ? nothing : AXES.map(box)}
    ${select("", backdrop.colourings, backdrop.dots, colour, { name: "Colour the dots by", hint: "Colour the dots by" })}`;
}

/** The ticks, and the values of the bounds among them. @param {Context} context @param {"x" | "y"} axis */
function labels({ props, backdrop, local }, axis) {
  const size = /** @type {Record<string, number> | undefined} */ (local.get("size"));
  const all = backdrop[axis].ticks.map(([at, text]) => ({ at, text }));
  const closed = props.bounds[axis].filter((bound) => !bound.open);
  const values = closed.map(({ position, text }) => ({ at: position, text }));
  // Names of categories are cut to their slots instead.
  const { bounds, ticks } =
    backdrop[axis].named && axis === "x"
      ? { bounds: [], ticks: all }
      : spaced(values, all, axis, size?.[axis] || 300);
  const label = (/** @type {string} */ kind) => (/** @type {{at: number, text: string}} */ each) =>
    html`<span class="sv-tick sv-tick-${axis} ${kind}" title=${each.text}
      style="--sv-at: ${percent(each.at)}; --sv-ticks: ${backdrop[axis].named ? all.length : 1}">${each.text}</span>`;
  return html`${ticks.map(label(""))}${bounds.map(label("sv-limit"))}`;
}

/** @param {Context} context */
function cells({ props, backdrop }) {
  const inside = (/** @type {Cell} */ cell) =>
    AXES.every((axis) => {
      const middle = (cell[axis][0] + cell[axis][1]) / 2;
      return props.box[axis].some(([from, to]) => from < middle && middle < to);
    });
  return backdrop.cells?.map(
    (cell) =>
      html`<div class="sv-cell ${inside(cell) ? "sv-inside" : ""}" aria-label=${cell.hint}
        style="${across(cell.x)}${upward(cell.y)} --sv-fill: ${cell.fill}"><b>${cell.rate}</b><span>${cell.count}</span></div>`,
  );
}

/** @param {Earlier} group */
function earlier(group) {
  const { box, colour } = group;
  if (!box?.x.length || !box.y.length) return nothing;
  const corner = `left: ${percent(box.x.at(-1)?.[1] ?? 1)}; bottom: ${percent(box.y[0][0])}`;
  return html`<div class="sv-earlier" style="--sv-group: ${colour}">${rectangles(box, "sv-earlier-box")}
    <span style=${corner}>${badge(group)}</span></div>`;
}

/** @param {Context} context */
function hovered({ props: { hovered }, backdrop }) {
  if (!hovered) return nothing;
  const at = points.pointAt(backdrop.positions, hovered.point);
  return html`<div class="sv-ring" style="left: ${percent(at.x)}; bottom: ${percent(at.y)}"></div>
    ${tip(at, hovered.title, hovered.lines)}`;
}

/** @param {Context} context */
function plot(context) {
  const { props, backdrop, send } = context;
  const pointedAt = props.hovered?.point ?? null;
  const hover = (/** @type {number | null} */ point) =>
    point === pointedAt || send("hover", { point });
  /** @param {PointerEvent} event */
  const point = (event) => {
    const area = /** @type {Element} */ (event.currentTarget);
    const busy =
      backdrop.cells || event.buttons || /** @type {Element} */ (event.target).closest(".sv-bound");
    hover(busy ? null : points.nearestPoint(backdrop.positions, positionOn(event, area), area));
  };
  const last = props.membership.length - 1;
  const step = (/** @type {number} */ steps) =>
    hover(Math.min(last, Math.max(0, (pointedAt ?? -1) + steps)));
  const room = AXES.map((axis) => (backdrop[axis].missing ? `sv-missing-${axis}` : "")).join(" ");
  const box = movable(props).length ? "sv-box sv-movable" : "sv-box";
  return html`<div class="sv-track ${room} ${backdrop.cells || backdrop.shades ? "sv-outlined" : ""}" @pointermove=${point} @pointerleave=${() => hover(null)}>
    <canvas style=${points.CANVAS_PLACE}></canvas><canvas style=${points.CANVAS_PLACE}></canvas>
    ${cells(context)}
    <div class="sv-ground" role="img" tabindex="0"
      aria-label="Subjects by ${backdrop.x.title} and ${backdrop.y.title}. Arrow keys step through them."
      @pointerdown=${(/** @type {PointerEvent} */ event) => brush(context, event)} @blur=${() => hover(null)}
      @keydown=${(/** @type {KeyboardEvent} */ event) => stepByKey(event, step)}></div>
    ${rectangles(props.box, box, (event) => move(context, event))}
    ${guard([backdrop], () => [backdrop.planted.map((each) => rectangles(each, "sv-planted")), backdrop.earlier.map(earlier)])}
    ${props.best ? rectangles(props.best, "sv-best") : nothing}${AXES.map((axis) => labels(context, axis))}
    ${AXES.map((axis) => edges(context, axis))}${hovered(context)}
  </div>`;
}

/** @param {Context} context */
export function view(context) {
  const { props, backdrop, help } = context;
  const longest = Math.max(...backdrop.y.ticks.map(([, text]) => text.length));
  const labelWidth = Math.min(Math.max(7 * longest, 40), 104);
  const titleWidth = backdrop.y.title.length > ONE_LINE ? 29 : 16;
  return html`${heading(backdrop.title, help, controls(context))}
    <div class="sv-scatter" style="--sv-group: ${props.colour}; --sv-labels: ${labelWidth}px; --sv-title: ${titleWidth}px">
      ${guard([backdrop], () => axisTitle(context, "y"))}
      <div class="sv-plot">${plot(context)}</div>
      ${guard([backdrop], () => axisTitle(context, "x"))}
    </div>
    <div class="sv-under" style="--sv-group: ${props.colour}">${sizeControl(props, context)}</div>`;
}

/**
 * Everyone is painted once, and only the members with each frame.
 * @param {Context} context
 */
export function after({ props, backdrop, el, local, redraw }) {
  const [everyone, members] = el.querySelectorAll("canvas");
  const { positions, shades, cells } = backdrop;
  if (local.delete("resized") || local.get("painted") !== backdrop) {
    // Asking for a size makes the browser lay the page out, so a mere frame does not.
    const width = Math.round(everyone.clientWidth * devicePixelRatio);
    const height = Math.round(everyone.clientHeight * devicePixelRatio);
    for (const canvas of [everyone, members]) Object.assign(canvas, { width, height });
    if (!cells)
      points.drawPoints(
        everyone,
        positions,
        shades?.bytes ?? null,
        shades ? points.shaded : points.plain,
      );
    for (const group of cells || shades ? [] : backdrop.earlier)
      points.drawPoints(everyone, positions, group.members, points.member(group.colour));
    const track = /** @type {HTMLElement} */ (everyone.parentElement);
    local.delete("members");
    local.set("painted", backdrop).set("size", { x: track.clientWidth, y: track.clientHeight });
    redraw();
  }
  if (local.get("members") === props.membership && local.get("colour") === props.colour) return;
  local.set("members", props.membership).set("colour", props.colour);
  members.getContext("2d")?.clearRect(0, 0, members.width, members.height);
  if (!cells && !shades)
    points.drawPoints(members, positions, props.membership, points.member(props.colour));
}
