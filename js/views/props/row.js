// The row of a rule that is being learned, edited or previewed follows the frame.
import { clamp, ratioTexts } from "../../model/numbers.js";
import { hazardRatio } from "../../model/ratio.js";
import { reading, ruleText } from "../../model/rules.js";

/**
 * @typedef {import("../../model/frame.js").Frame} Frame
 * @typedef {import("../cards.js").Props} Props
 * @typedef {import("../cards.js").Backdrop} Backdrop
 */

const BACK = [{ label: "Back", intent: "discard_draft", details: {} }];

/** Only the plainest ratio follows the hand. Any other waits for Python.
 * @param {Frame} frame @param {import("../forest.js").Axis} axis */
function ratioOf({ scene: { subjects, stage }, comparison, searched, codes }, { span }) {
  const plain = subjects.independent && !subjects.arm && !subjects.competing;
  if (!plain || comparison.adjusted || stage.heldOut || searched.scale > 1) return null;
  const ratio = hazardRatio(subjects, codes);
  if (!ratio) return null;
  const { value, interval } = ratioTexts(ratio);
  const [at, lower, upper] = ratio.map((end) =>
    clamp(Math.log(end / span[0]) / Math.log(span[1] / span[0])),
  );
  /** @type {[number, number, number]} */
  const places = [at, lower, upper];
  const hint = `${value} ${interval}, as searched`;
  return { value, interval, basis: "as searched", optimistic: true, hint, places };
}

/**
 * @param {Frame} frame
 * @param {import("../../model/memo.js").Memo} memo
 * @param {{props: Props, backdrop: Backdrop}} given The rows as Python has them.
 * @returns {{props: Props, backdrop: Backdrop}}
 */
export function row(frame, memo, given) {
  const { kind, fresh, columns, ink, size, explorer } = frame;
  const learning = kind === "replay" && frame.scene.stage.phase === "pending";
  if (!learning && kind !== "edit" && kind !== "size") return given;
  const backdrop = memo("backdrop", [given.backdrop, fresh], () => {
    const cards = given.backdrop.cards.map((card) => ({ ...card, shown: false }));
    return fresh ? { ...given.backdrop, cards } : given.backdrop;
  });
  const props = memo("props", [given.props, backdrop, frame.codes, explorer.waiting], () => {
    const rule = frame.state?.rule ?? frame.rule;
    const ratio = ratioOf(frame, backdrop.axis);
    const from = fresh ? null : (given.props.unkept ?? backdrop.cards.find(({ shown }) => shown));
    const name = learning
      ? "Being learned"
      : kind === "edit"
        ? "Being edited"
        : "Preview of another size";
    const alone = frame.scene.stage.lacks.includes("kernel");
    const later = learning ? "the ratio follows at the end" : "the ratio follows on release";
    let figure = ratio ? "uncorrected ratio" : later;
    if (alone) figure = ratio ? "uncorrected ratio, with no verdict" : "no ratio or verdict";
    else if (explorer.waiting) figure = "waiting for the kernel";
    const unkept = {
      ...{ number: null, selected: false, comparison: "", ...from },
      ...{ named: false, shown: true, fragile: false, conditions: [], cautions: [], verdict: null },
      ...ink,
      name,
      rule: ruleText(rule, columns),
      reading: reading(rule, columns),
      remarks: [name.toLowerCase(), figure],
      size,
      ratio,
      actions: learning ? from?.actions : BACK,
    };
    return { ...given.props, unkept };
  });
  return { props, backdrop };
}
