// What the curves' panel shows of a frame: its axes, who is at risk, and the words over the plot.
import { isKnownAt, stepAt } from "../../model/curves.js";
import { grouped, percentText, shortText } from "../../model/numbers.js";
import { placeIn, timeTicks, within } from "../../model/steps.js";
import {
  contentsOf,
  inkOf,
  LABEL_HEIGHT,
  linesOf,
  othersOf,
  panelsOf,
  trueLinesOf,
} from "./curve_lines.js";
import { individualOf } from "./individual.js";
import { capitalised, INK, sharesOf, steeringOf, timeText } from "./shared.js";

/**
 * @typedef {import("../../model/frame.js").Frame} Frame
 * @typedef {import("../../model/scales.js").Span} Span
 * @typedef {import("../curves.js").Props} Props
 * @typedef {import("../curves.js").Backdrop} Backdrop
 */

const MARGIN = { top: 30, bottom: 61, left: 80, right: 20 };
const [TITLE_HEIGHT, LETTER_WIDTH] = [15, 7];
/** @type {Record<string, string>} */
const BRIEFLY = { "competing events": "competing", "not yet entered": "to enter" };
const CHOICES = {
  plain: ["Unadjusted curves", "Kaplan-Meier curves, in place of standardised ones"],
  competing: ["The competing event", "In place of the event of interest"],
  ticked: ["The other ticked subgroups", "Their unadjusted curves, each with its number"],
  individual: ["Individual curves", "Some subjects' own curves. Then point at a dot."],
};

/** How long a count can be. One from a sample has a sign before it. @param {Frame} frame */
const lettersOf = ({ scene, searched }) =>
  grouped(scene.subjects.nSearched).length + +(searched.scale > 1);

/** Fewer where the counts beneath them are long, or the panels narrow. @param {Frame} frame */
function ticksOf(frame) {
  const { subjects, words } = frame.scene;
  const room = Math.floor(48 / (lettersOf(frame) + 1) / panelsOf(subjects).length);
  const [start, end] = frame.explorer.window.map((time) => time * words.factor);
  return timeTicks(words.unit, [start, end], Math.max(Math.min(7, room), 3)).map(
    (tick) => tick / words.factor,
  );
}

/** @param {Frame} frame @param {number[]} ticks @returns {Backdrop} */
function backdropOf(frame, ticks) {
  const { subjects, words, stage, resting } = frame.scene;
  const { window, fullTable } = frame.explorer;
  const [panels, chosen] = [panelsOf(subjects), frame.choices.curves];
  const offered = {
    plain: resting.adjustable,
    competing: subjects.competing && subjects.arm,
    ticked: !subjects.arm,
    individual: panels.length === 1 && !stage.heldOut,
  };
  let what = words.state.replace(/^were /, "");
  if (subjects.competing && (!subjects.arm || chosen.includes("competing")))
    what = `had ${subjects.arm ? "the competing" : "each"} event`;
  const how = frame.standardised ? ", standardised" : ", unadjusted";
  return {
    title: capitalised(what) + (resting.adjustable ? how : ""),
    panels,
    ticks: panels.flatMap((panel) =>
      ticks.map(
        (tick) =>
          /** @type {[number, string]} */ ([
            within(panel, placeIn(window, tick)),
            shortText(tick * words.factor),
          ]),
      ),
    ),
    timeLabel: words.timeLabel,
    unit: words.units.length ? words.unit : null,
    units: words.units,
    margin: {
      ...MARGIN,
      top: MARGIN.top + TITLE_HEIGHT * (panels.length - 1),
      left: MARGIN.left + Math.floor((LETTER_WIDTH * lettersOf(frame)) / 2),
    },
    rising: subjects.competing,
    zoomed: String(window) !== String(subjects.followUp),
    choices: Object.entries(CHOICES)
      .filter(
        ([name]) =>
          offered[/** @type {keyof typeof offered} */ (name)] && !stage.lacks.includes(name),
      )
      .map(([name, [label, hint]]) => ({ name, label, hint, on: chosen.includes(name) })),
    heldOut: stage.heldOut,
    full: fullTable,
  };
}

/** @param {Frame} frame @param {import("../../model/frame.js").Compared} each */
const sideOf = ({ ink }, { group }) => (ink.mark ? capitalised(group) : "Everyone");

/** A line of the table runs under both panels of a trial, which hold different subjects.
 * @param {Frame} frame @param {number[]} ticks @returns {Props["groups"]} */
function atRiskOf(frame, ticks) {
  const contents = contentsOf(frame);
  return contents[0].map((first, place) => {
    const sides = first.arm ? contents.flatMap((panel) => panel[place] ?? []) : [first];
    const counts = sides.map((each) => each.atRisk(ticks));
    const labels = Object.keys(counts[0]).slice(0, frame.explorer.fullTable ? undefined : 1);
    return {
      name: first.arm ? capitalised(first.arm) : sideOf(frame, first),
      colour: first.arm ? INK : inkOf(frame, first),
      line: first.arm === "control" ? "dotted" : "solid",
      rows: labels.map((label) => [BRIEFLY[label] ?? label, counts.flatMap((own) => own[label])]),
    };
  });
}

/** The points that the sentence quotes. In a panel, the higher one's label stands above it.
 * @param {Frame} frame @param {Span} height @returns {Props["shares"]} */
function quotedOf(frame, height) {
  const at = placeIn(frame.explorer.window, frame.scene.resting.time);
  if (at < 0 || at > 1 || frame.choices.curves.includes("competing")) return [];
  return sharesOf(frame).map((share, k, shares) => {
    const [each, y] = [frame.curves.compared[k], placeIn(height, share)];
    const above = share === shares[k ^ 1] ? k % 2 === 1 : share > shares[k ^ 1];
    // At the plot's edge, a label would run into the ticks or the title.
    const fits = above ? y < 1 - LABEL_HEIGHT / 2 : y > LABEL_HEIGHT;
    return {
      panel: k >> 1,
      at,
      y,
      text: `${percentText(share)} ${each.arm ?? ""}`.trimEnd(),
      colour: inkOf(frame, each),
      side: fits ? (above ? "above" : "below") : "beside",
    };
  });
}

/** @param {Frame} frame */
function titlesOf({ scene: { subjects, words, stage }, kind, ink, choices }) {
  if (!subjects.arm) return subjects.competing ? [capitalised(words.event), "Competing event"] : [];
  if (!ink.mark) return ["Everyone"];
  const ratios = kind === "rest" && !choices.curves.includes("competing") ? stage.ratios : [];
  return ["Members", "Rest"].map((name, k) => (ratios[k] ? `${name}: ${ratios[k]}` : name));
}

/** What could be overlooked. A curve at the foot of a cut axis would seem to have died out.
 * @param {Frame} frame @param {number} lowest @param {boolean} withOthers */
function noteOf({ scene: { stage, subjects }, kind, own, cohort }, lowest, withOthers) {
  return [
    kind === "rest" ? stage.note : stage.heldOut && "Held-out subjects",
    cohort.scale > 1 && own && `A sample of ${grouped(cohort.size)} while it moves`,
    cohort.scale > 1 && !own && withOthers && `Thin lines: a sample of ${grouped(cohort.size)}`,
    own && !subjects.independent && "No bands while it moves",
    stage.trueCurves.length && "Black: true",
    lowest > 0 && `Axis starts at ${Math.round(100 * lowest)}%`,
  ]
    .filter(Boolean)
    .join(". ");
}

/** @param {Frame} frame @returns {Props["estimates"]} */
function estimatesOf(frame) {
  const { pointedAt: time, window } = frame.explorer;
  if (time === null) return null;
  const lines = contentsOf(frame).flatMap((panel, place) =>
    panel.map((each) => {
      const { curve } = each;
      const step = stepAt(curve, time);
      const band = curve.band ? ` (${curve.band(step).map(percentText).join(" to ")})` : "";
      const which = each.arm ?? (place ? "competing event" : "");
      return /** @type {[string, string]} */ ([
        which ? `${sideOf(frame, each)}, ${which}` : sideOf(frame, each),
        isKnownAt(curve, time) ? percentText(curve.estimate[step]) + band : "nobody at risk",
      ]);
    }),
  );
  return {
    position: placeIn(window, time),
    title: `At ${timeText(frame.scene.words, time)}`,
    lines,
  };
}

/** @param {Backdrop} backdrop @param {Span} height @returns {Omit<import("./all.js").Plot, "layers">} */
function axesOf({ margin, ticks }, height) {
  const levels = [0, 0.25, 0.5, 0.75, 1].map((share) => within(height, share));
  return {
    margin,
    // The first row of the table beneath labels the time.
    x: { span: [0, 1], ticks: ticks.map(([at]) => [at, ""]), grid: true },
    y: { span: height, ticks: levels.map((at) => [at, `${shortText(100 * at, 4)}%`]), grid: true },
  };
}

/** The ticked subgroups on request, or those that steer the round. A trial has no room. @param {Frame} frame */
function besideOf(frame) {
  const { subjects, others } = frame.scene;
  if (subjects.arm) return [];
  if (!frame.choices.curves.includes("ticked")) return steeringOf(frame);
  return others.ticked.filter(({ mark }) => mark !== frame.ink.mark);
}

/** @type {import("./all.js").Presenter<Props, Backdrop>} */
export function curves(frame, memo) {
  const { scene, explorer, kind, choices, cohort } = frame;
  const { subjects, words, stage } = scene;
  const { window } = explorer;
  const axis = [subjects, words, window, String(choices.curves)];
  const ticks = memo("ticks", axis, () => ticksOf(frame));
  const titled = [stage, scene.resting, frame.standardised, explorer.fullTable];
  const backdrop = memo("backdrop", [ticks, ...titled], () => backdropOf(frame, ticks));

  // While a rule moves, the axis only grows.
  const axisSoFar = memo("reach", [ticks], () => ({ reach: 0 }));
  const { layers, height } = memo("lines", [frame.curves, ticks, kind, frame.ink.colour], () => {
    const whole = choices.curves.some((name) => name === "individual" || name === "ticked");
    const lines = linesOf(frame, whole ? 1 : kind === "rest" ? 0 : axisSoFar.reach);
    axisSoFar.reach = lines.reach;
    return lines;
  });
  const beside = besideOf(frame);
  const others = memo("others", [ticks, cohort, ...height, ...beside], () =>
    othersOf(frame, beside, height),
  );
  const thin = memo("thin", [others, stage.trueCurves], () => ({
    ...others.layer,
    lines: [...others.layer.lines, ...trueLinesOf(frame, height)],
  }));
  const singly = choices.curves.includes("individual") && !stage.heldOut;
  const each = singly
    ? [scene.individual, scene.exceptionality, frame.members, explorer.hovered, ticks]
    : [];
  const individual = memo("individual", each, () => individualOf(frame, singly));

  const props = memo(
    "props",
    [backdrop, layers, kind, others, individual, explorer.pointedAt],
    () => ({
      groups: memo("at risk", [backdrop, layers], () => atRiskOf(frame, ticks)),
      titles: titlesOf(frame),
      shares: quotedOf(frame, height),
      others: others.ends,
      note: individual.note || noteOf(frame, height[0], beside.length > 0),
      estimates: estimatesOf(frame),
    }),
  );
  const axes = memo("axes", [backdrop, ...height], () => axesOf(backdrop, height));
  const plot = memo("plot", [axes, layers, thin, individual], () => ({
    ...axes,
    layers: [thin, ...layers, ...individual.layers],
  }));
  return { props, backdrop, plot };
}
