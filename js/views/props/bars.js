// What the bars show of a frame.
import { columnOf, conditionOn, ruleText } from "../../model/rules.js";
import { admitsMissing, chosen } from "../../model/scales.js";
import { boundsOf } from "./bounds.js";

/**
 * @param {import("../../model/scene.js").Column} column
 * @param {import("../../model/rules.js").Condition} [condition]
 * @returns {import("../bars.js").Row}
 */
const rowOf = (column, condition, dropped = false) => ({
  used: Boolean(condition),
  dropped,
  bounds: boundsOf(column, condition),
  chosen: chosen(column, condition),
  missing: admitsMissing(condition),
});

/** @type {import("./all.js").Presenter<import("../bars.js").Props, import("../bars.js").Backdrop>} */
export function bars({ scene: { listing, stage }, columns, rule, state, kind, ink }, memo) {
  const backdrop = memo("backdrop", [listing, columns], () => ({
    ...listing,
    features: listing.names.map((name) => {
      const column = columnOf(columns, name);
      return { ...column, levels: column.axis ? null : column.levels, idle: rowOf(column) };
    }),
  }));
  const props = memo("props", [backdrop, rule, state, stage, ink], () => {
    const weights = new Map(Object.entries(state?.weights ?? {}));
    // The text is always that of a real state, also while the bars glide to the next.
    const text = kind === "rest" ? stage.text : ruleText(state?.rule ?? rule, columns);
    return {
      rows: listing.names.map((name) => {
        const condition = conditionOn(rule, name);
        const dropped = !condition && Boolean(state?.dropped.includes(name));
        return condition || dropped ? rowOf(columnOf(columns, name), condition, dropped) : null;
      }),
      weights: listing.names.map((name) => weights.get(name) ?? null),
      heaviest: Math.max(1, ...weights.values()),
      banned: stage.banned,
      constraints: stage.constraints,
      answered: stage.answered,
      colour: ink.colour,
      text: (state?.rule ?? rule).length || stage.rule === rule ? text : "",
      example: listing.example,
      locked: stage.locked || stage.lacks.includes("kernel"),
    };
  });
  return { props, backdrop };
}
