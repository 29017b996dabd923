// What the scatter shows of a frame.
import { CENSORED, EVENT } from "../../model/curves.js";
import { countBelow, grouped, shortText } from "../../model/numbers.js";
import { columnOf, conditionOn, some, valueText } from "../../model/rules.js";
import { MISSING_AT, scattered, spans } from "../../model/scales.js";
import { boundsOf } from "./bounds.js";
import { steeringOf, timeText } from "./shared.js";

/**
 * @typedef {import("../../model/frame.js").Frame} Frame
 * @typedef {import("../../model/scene.js").Column} Column
 * @typedef {import("../../model/rules.js").Rule} Rule
 * @typedef {import("../scatter.js").Backdrop} Backdrop
 * @typedef {import("../scatter.js").Props} Props
 */

const COLOURINGS = {
  rates: "Rates",
  members: "Members",
  events: "Events",
  exceptionality: "Exceptionality",
  soft: "Soft",
};
const MOST_VALUES_TOLD = 5;
const EARLIER_TINT = 70;

/** @param {Column[]} axes @param {Rule} rule */
function boxOf(axes, rule) {
  const [x, y] = axes.map((column) => spans(column, conditionOn(rule, column.name)));
  return { x, y };
}

/** @param {Column} column */
function axisOf({ name, title, ticks, missing, axis }) {
  /** @type {[number, string][]} */
  const beside = [[MISSING_AT, "n/a"], ...ticks.filter(([at]) => at > 0.03)];
  return { name, title, ticks: missing ? beside : ticks, missing: missing > 0, named: !axis };
}

/** A byte for each dot. @param {Float64Array} dots @param {Uint8Array} mask @param {number} byte */
function marked(dots, mask, byte) {
  const bytes = new Uint8Array(dots.length);
  for (let dot = 0; dot < dots.length; dot++) bytes[dot] = byte * mask[dots[dot]];
  return bytes;
}

/** By rank, so that a long tail takes no more than its share of the colours. NaN gets 0.
 * @param {Float64Array} values */
function ranks(values) {
  const ordered = values.filter((value) => !Number.isNaN(value)).sort();
  return Uint8Array.from(values, (value) => {
    const middle = (countBelow(ordered, value) + countBelow(ordered, value, true)) / 2;
    return Number.isNaN(value) ? 0 : 1 + (254 * middle) / ordered.length;
  });
}

/** @param {Frame} frame @param {string} colouring */
function shadesOf({ scene: { subjects, exceptionality } }, colouring) {
  const { dots, time, ending } = subjects;
  if (colouring === "events") {
    const earliness = dots.map((k) => (ending[k] === EVENT ? -time[k] : Number.NaN));
    return { bytes: ranks(earliness), least: "late", most: "early", none: "none" };
  }
  if (colouring !== "exceptionality" || !exceptionality) return null;
  return { bytes: ranks(exceptionality), least: "low", most: "high", none: "" };
}

/** @param {Frame} frame @param {Column[]} axes @returns {Backdrop} */
function backdropOf(frame, axes) {
  const { subjects, listing, stage, grid: given } = frame.scene;
  const { dots, noise } = subjects;
  const grid = axes.every(({ name }, side) => name === given?.axes[side]) ? given : null;
  const colouring = frame.choices.dots === "rates" && !grid ? "members" : frame.choices.dots;
  const gridded = colouring === "rates" ? grid : null;
  const isDrawn = (/** @type {Rule} */ rule) => axes.some(({ name }) => conditionOn(rule, name));
  return {
    title: gridded?.title ?? "Subjects",
    positions: Float32Array.from({ length: 2 * dots.length }, (_, k) =>
      scattered(axes[k % 2], axes[k % 2].values[dots[k >> 1]], noise[k % 2][k >> 1]),
    ),
    x: axisOf(axes[0]),
    y: axisOf(axes[1]),
    features: listing.menu?.map(([value, label]) => ({ value, label })) ?? null,
    planted: stage.planted.filter(isDrawn).map((rule) => boxOf(axes, rule)),
    earlier: steeringOf(frame).map(({ mark, colour, rule, members }) => ({
      mark,
      colour,
      box: isDrawn(rule) ? boxOf(axes, rule) : null,
      members: marked(dots, members, EARLIER_TINT),
    })),
    cells: gridded?.cells ?? null,
    dots: colouring,
    colourings: Object.entries(COLOURINGS)
      .filter(([value]) => (value !== "rates" || grid) && !stage.lacks.includes(value))
      .map(([value, label]) => ({ value, label })),
    shades: shadesOf(frame, colouring),
  };
}

/** The subject that is pointed at: its values on the axes and in the rule, and its end.
 * @param {Frame} frame @returns {Props["hovered"]} */
function hoveredOf({ explorer, scene: { subjects, words }, choices, columns, rule, ink, members }) {
  const point = explorer.hovered;
  if (point === null) return null;
  const subject = subjects.dots[point];
  const names = new Set([...choices.axes, ...rule.map(({ feature }) => feature)].filter(Boolean));
  /** @type {[string, string][]} */
  const lines = [...names].slice(0, MOST_VALUES_TOLD).map((name) => {
    const column = columnOf(columns, name);
    const value = column.values[subject];
    if (Number.isNaN(value)) return [column.label, "missing"];
    if (!column.axis) return [column.label, column.levels[value]];
    return [column.label, column.axis.dates ? valueText(column, value) : shortText(value)];
  });
  const ending = subjects.ending[subject];
  const end = ending === CENSORED ? "Censored" : ending === EVENT ? "Event" : "Competing event";
  lines.push([`${end} at`, timeText(words, subjects.time[subject])]);
  if (subjects.arm) lines.push(["Arm", subjects.arm[subject] ? "treated" : "control"]);
  const who = subjects.rowNames ? `Row ${subjects.rowNames[point]}` : "A subject";
  return { point, title: ink.mark && members[subject] ? `${who}, a member` : who, lines };
}

/** @param {Frame} frame @param {Backdrop} backdrop @param {Omit<Props, "caption">} props @param {boolean} soft */
function captionOf({ scene, rule, columns, choices, kind, standardised }, { cells }, props, soft) {
  const { dots, nSearched } = scene.subjects;
  const others = rule.filter(({ feature }) => !choices.axes.includes(feature));
  const labels = others.map(({ feature }) => columnOf(columns, feature).label);
  return [
    scene.stage.planted.length && "Dashed: the planted box.",
    props.best && `Dotted: the ${kind === "live" ? "last trial" : "best so far"}.`,
    labels.length && `Also in the rule: ${some(labels, 3)}.`,
    !cells && dots.length < nSearched && `A sample of ${grouped(dots.length)}.`,
    cells && `${standardised ? "Unadjusted. " : ""}Darker: more events.`,
    [...props.bounds.x, ...props.bounds.y].some(({ spread }) => spread) && "Bars: uncertainty.",
    choices.dots === "soft" && !soft && "Soft only during training.",
  ]
    .filter(Boolean)
    .join(" ");
}

/** @type {import("./all.js").Presenter<Props, Backdrop>} */
export function scatter(frame, memo) {
  const { scene, explorer, columns, choices, rule, state, kind, members } = frame;
  const { subjects, stage, listing, grid, exceptionality, replay } = scene;
  const axes = choices.axes.map((name) => columnOf(columns, name));
  const look = [
    ...axes,
    choices.dots,
    JSON.stringify([stage.planted, stage.lacks]),
    ...steeringOf(frame),
  ];
  const backdrop = memo("backdrop", [subjects, listing, grid, exceptionality, ...look], () =>
    backdropOf(frame, axes),
  );
  const soft = state && choices.dots === "soft" ? scene.soft?.[explorer.playback.index] : null;
  const picture = [backdrop, members, kind, state, soft, stage, frame.standardised];
  const props = memo("props", [...picture, explorer.hovered, explorer.size], () => {
    const [x, y] = axes.map((column) =>
      boundsOf(column, conditionOn(rule, column.name), kind === "rest" ? stage.spreads : []),
    );
    const ladder = kind === "edit" ? null : stage.ladder;
    const props = {
      membership: soft ?? memo("dots", [members], () => marked(subjects.dots, members, 255)),
      colour: frame.ink.colour,
      box: boxOf(axes, rule),
      bounds: { x, y },
      best: state && state.other !== null ? boxOf(axes, replay.trials[state.other]) : null,
      ladder: ladder && { sizes: ladder.sizes, at: explorer.size ?? ladder.at },
      canSeekSizes: stage.canSeekSizes && kind !== "edit",
      hovered: hoveredOf(frame),
    };
    return { ...props, caption: captionOf(frame, backdrop, props, Boolean(soft)) };
  });
  return { props, backdrop };
}
