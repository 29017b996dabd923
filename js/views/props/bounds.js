// A condition's two draggable bounds, for the bars and the scatter.
import { shortText } from "../../model/numbers.js";
import { valueText } from "../../model/rules.js";
import { edges, limits, place } from "../../model/scales.js";

const LONGEST = 5;

/** The value itself, unless it is too long to stand at a handle.
 * @param {import("../../model/scene.js").Column} column @param {number} value */
function brief(column, value) {
  const exact = valueText(column, value);
  if (exact.length <= LONGEST || column.axis?.dates) return exact;
  return Math.abs(value) >= 1000 && Math.abs(value) < 1e7 ? value.toFixed(0) : shortText(value, 3);
}

/**
 * Categories have none.
 * @param {import("../../model/scene.js").Column} column
 * @param {import("../../model/rules.js").Condition} [condition]
 * @param {import("../../model/scene.js").Spread[]} [spreads]
 * @returns {import("../../lib/bound.js").Bound[]}
 */
export function boundsOf(column, condition, spreads = []) {
  const { axis, name: feature, label } = column;
  if (!axis) return [];
  const [positions, values] = [edges(axis, condition), limits(condition)];
  return /** @type {const} */ (["lower", "upper"]).map((side, k) => {
    const open = !Number.isFinite(values[k]);
    const spread = spreads.find((each) => each.feature === feature && each.side === side);
    return {
      feature,
      label,
      side,
      position: positions[k],
      text: open ? "" : brief(column, values[k]),
      exact: open ? "none" : valueText(column, values[k]),
      open,
      spread: spread
        ? { span: [place(axis, spread.span[0]), place(axis, spread.span[1])], text: spread.text }
        : null,
    };
  });
}
