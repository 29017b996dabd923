// The lines of the curves' plot. Time runs from 0 to 1 across it, through one panel or two.
import { curveOf, endOf } from "../../model/curves.js";
import { clamp } from "../../model/numbers.js";
import { bandOutline, censorMarks, placeIn, stepsIn, within } from "../../model/steps.js";
import { INK, REST_COLOUR } from "./shared.js";

/**
 * @typedef {import("../../model/frame.js").Frame} Frame
 * @typedef {import("../../model/frame.js").Compared} Compared
 * @typedef {import("../../model/scales.js").Span} Span
 * @typedef {import("./all.js").Layer} Layer
 */

/** @type {Span[][]} */
const [ONE_PANEL, TWO_PANELS] = [
  [[0, 1]],
  [
    [0, 0.46],
    [0.54, 1],
  ],
];
// How far from its start the axis may reach. Rare events would otherwise draw flat lines.
const REACHES = [0.02, 0.04, 0.08, 0.12, 0.2, 0.32, 0.4, 0.6, 0.8, 1];
// Only where two narrow panels need the height is the axis cut beyond this.
const MOST_ON_A_CUT_AXIS = 0.4;
const CENSOR_MARK = 0.03;
export const LABEL_HEIGHT = 0.1;

/** @param {import("../../model/scene.js").Subjects} subjects */
export const panelsOf = ({ arm, competing }) => (arm || competing ? TWO_PANELS : ONE_PANEL);

/** Each panel's curves: the members' and the rest's in a trial, else one event's. @param {Frame} frame */
export function contentsOf({ scene: { subjects }, curves: { compared, competing }, choices }) {
  if (!subjects.arm) return subjects.competing ? [compared, competing] : [compared];
  const chosen = choices.curves.includes("competing") ? competing : compared;
  return [chosen.slice(0, 2), chosen.slice(2)];
}

/** @param {Frame} frame @param {Compared} each */
export const inkOf = ({ ink }, { group }) => (group === "members" ? ink.colour : REST_COLOUR);

/** @param {Span} panel @param {{x: number[], y: number[]}} line */
const inPanel = (panel, { x, y }) => ({ x: x.map((at) => within(panel, at)), y });

/**
 * The censor marks, the dashed curves, and the bands with the solid curves over them.
 * @param {Frame} frame @param {number} least How far the axis must reach whatever the curves do.
 * @returns {{layers: Layer[], reach: number, height: Span}}
 */
export function linesOf(frame, least) {
  const { subjects } = frame.scene;
  const { window } = frame.explorer;
  const panels = panelsOf(subjects);
  // The members' lines come last, to lie on top.
  const drawn = contentsOf(frame).flatMap((compared, place) =>
    compared
      .filter(({ curve }) => curve.size && endOf(curve) >= window[0])
      .reverse()
      .map((each) => ({
        ...each,
        panel: panels[place],
        steps: stepsIn(each.curve, window, frame.kind !== "rest"),
      })),
  );
  const start = subjects.competing ? 0 : 1;
  let wanted = drawn.length
    ? Math.max(...drawn.map(({ steps: { y } }) => Math.abs(y[y.length - 1] - start)))
    : 1;
  if (wanted > MOST_ON_A_CUT_AXIS && panels.length === 1) wanted = 1;
  const reach = REACHES.find((each) => each >= Math.max(wanted, least)) ?? 1;
  const [low, high] = subjects.competing ? [0, reach] : [1 - reach, 1];

  /** @type {Layer["lines"][]} */
  const [marks, dashed, bands, solid] = [[], [], [], []];
  for (const each of drawn) {
    const { curve, steps, panel, arm } = each;
    const colour = inkOf(frame, each);
    (arm === "control" ? dashed : solid).push({ ...inPanel(panel, steps), colour });
    const band = bandOutline(curve, steps);
    const y = band?.y.map((end) => clamp(end, low, high));
    if (band && y) bands.push({ ...inPanel(panel, { ...band, y }), colour, fill: 0.14 });
    const strokes = censorMarks(curve, window, CENSOR_MARK * reach);
    if (strokes) marks.push({ ...inPanel(panel, strokes), colour, opacity: 0.6 });
  }
  const layers = [
    { width: 0.8, lines: marks },
    { width: 1.8, stepped: true, dashed: true, lines: dashed },
    { width: 2.2, stepped: true, lines: [...bands, ...solid] },
  ];
  return { layers, reach, height: [low, high] };
}

/**
 * Other subgroups' unadjusted curves, and their numbers: at each curve's end, or as near as is free.
 * @param {Frame} frame @param {import("../../model/scene.js").Other[]} groups @param {Span} height
 */
export function othersOf({ scene: { subjects }, explorer: { window }, cohort }, groups, height) {
  const drawn = groups.flatMap(({ members, mark, colour }) => {
    const curve = curveOf(subjects, {
      codes: members.map((on, k) => on & cohort.rows[k]),
      code: 1,
    });
    const { x, y } = inPanel(panelsOf(subjects)[0], stepsIn(curve, window));
    // A curve that leaves a cut axis ends there.
    const leaves = y.findIndex((value) => value < height[0] || value > height[1]) + 1 || y.length;
    const line = {
      x: x.slice(0, leaves),
      y: y.slice(0, leaves).map((value) => clamp(value, ...height)),
    };
    const end = { x: line.x[leaves - 1], y: placeIn(height, line.y[leaves - 1]), mark, colour };
    return curve.size ? [{ line: { ...line, colour, opacity: 0.7 }, end }] : [];
  });
  const ends = drawn.map(({ end }) => end).sort((a, b) => a.y - b.y);
  for (let k = 1; k < ends.length; k++)
    ends[k].y = Math.max(ends[k].y, ends[k - 1].y + LABEL_HEIGHT);
  return { layer: { width: 1.1, stepped: true, lines: drawn.map(({ line }) => line) }, ends };
}

/**
 * The curves of the population that made-up subjects were drawn from.
 * @param {Frame} frame @param {Span} height @returns {Layer["lines"]}
 */
export function trueLinesOf({ scene: { subjects, stage }, explorer: { window } }, height) {
  return stage.trueCurves.map(({ panel, times, survival }) => {
    const points = times
      .map((time, k) => [placeIn(window, time), survival[k]])
      .filter(([x, y]) => x >= 0 && x <= 1 && y >= height[0]);
    const line = { x: points.map(([x]) => x), y: points.map(([, y]) => y) };
    return { ...inPanel(panelsOf(subjects)[panel], line), colour: INK };
  });
}
