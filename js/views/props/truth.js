// While a rule moves among made-up subjects: how it overlaps each planted box.
import { covers } from "../../model/rules.js";

/**
 * @typedef {object} Overlaps Numbers of subjects.
 * @property {boolean} edited Whether a person is moving the rule.
 * @property {number} members
 * @property {{size: number, shared: number}[]} boxes
 */

/**
 * @param {import("../../model/frame.js").Frame} frame @param {import("../../model/memo.js").Memo} memo
 * @returns {{props: Overlaps | null}}
 */
export function truth({ scene: { stage }, columns, kind, members }, memo) {
  if (!stage.planted.length || kind === "rest") return { props: null };
  const boxes = memo("boxes", [stage, columns], () =>
    stage.planted.map((rule) => covers(rule, columns, members.length)),
  );
  const overlap = (/** @type {Uint8Array} */ box) => ({
    size: box.reduce((sum, on) => sum + on, 0),
    shared: box.reduce((sum, on, k) => sum + (on & members[k]), 0),
  });
  const sizes = { members: overlap(members).size };
  return { props: { edited: kind === "edit", ...sizes, boxes: boxes.map(overlap) } };
}

/**
 * F1 of a person's rule, or else the mean over the boxes of the best F1 so far.
 * @param {Overlaps} overlaps
 * @param {number[]} othersBest Each box's best match among the other subgroups.
 */
export function matchOf({ edited, members, boxes }, othersBest) {
  const own = boxes.map(({ size, shared }) => (2 * shared) / (size + members));
  if (edited) return Math.max(...own);
  return own.reduce((sum, f1, box) => sum + Math.max(f1, othersBest[box] ?? 0), 0) / own.length;
}
