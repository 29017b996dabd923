// The sentence on a frame's rule, and while that moves, its score against what luck reaches.
import { luckOf } from "../../model/luck.js";
import { percentText } from "../../model/numbers.js";
import { sharesOf } from "./shared.js";

/**
 * @typedef {import("../../model/frame.js").Frame} Frame
 * @typedef {import("../finding.js").Props} Props
 */

/** As Python words it at rest. @param {Frame} frame */
function sentenceOf(frame) {
  const { scene, curves, cohort, comparison } = frame;
  const { words, resting, stage } = scene;
  const shares = sharesOf(frame).map(percentText);
  if (!shares.length) return "";
  const own = curves.compared.filter(({ group }) => group === "members");
  const size = cohort.text(own.reduce((sum, { curve }) => sum + curve.size, 0));
  const remarks = [words.weighted && "weighted", comparison.adjusted && "unadjusted"].filter(
    Boolean,
  );
  const ending = remarks.length ? ` (${remarks.join(", ")}).` : ".";
  const whose = stage.heldOut ? " held-out subjects" : "";
  const opening = `${resting.when}, ${shares[0]} of these ${size}${whose} ${words.state}`;
  if (shares.length === 2) return `${opening}, against ${shares[1]} of ${comparison.rest}${ending}`;
  return `${opening} if treated and ${shares[1]} if not; among ${comparison.rest}, ${shares[2]} and ${shares[3]}${ending}`;
}

/** @param {Frame} frame */
function hintOf({ kind, ink, scene: { stage } }) {
  if (kind === "replay" || stage.locked)
    return "Training moves the box until its members' curve stands out from the rest's.";
  if (ink.mark) return "This rule leaves too few on one side to compare.";
  return "No subgroup yet. Find one, or drag across the subjects below to draw your own.";
}

/**
 * @param {Frame} frame
 * @param {import("../../model/memo.js").Memo} memo
 * @param {Pick<Props, "caveat" | "remaining">} given What Python says of the rule at rest.
 * @returns {{props: Props}}
 */
export function finding(frame, memo, given) {
  const { scene, kind, state, ink, curves } = frame;
  const picture = [
    curves,
    kind,
    state,
    scene.stage,
    scene.words,
    scene.costs,
    scene.wholeCosts,
    given,
  ];
  return memo("props", picture, () => {
    const resting = kind === "rest";
    const sentence = frame.own ? sentenceOf(frame) : scene.resting.sentence;
    return {
      props: {
        ...ink,
        lead: kind === "replay" || kind === "live" ? (state?.name ?? "") : "",
        sentence: (ink.mark && sentence) || hintOf(frame),
        caveat: resting ? given.caveat : "",
        remaining: resting ? given.remaining : null,
        luck: resting && scene.stage.phase !== "held" ? null : luckOf(frame),
      },
    };
  });
}
