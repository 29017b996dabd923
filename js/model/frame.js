// One frame: the rule on show, its members, and their curves against the rest's.
import { COMPETING, curveOf, EVENT, riskRows } from "./curves.js";
import { memos } from "./memo.js";
import { countBelow, grouped, roughly } from "./numbers.js";
import { covers } from "./rules.js";

/**
 * @typedef {import("./scene.js").Scene} Scene
 * @typedef {import("./scene.js").Subjects} Subjects
 * @typedef {import("./curves.js").Curve} Curve
 * @typedef {object} Compared One curve of the plot.
 * @property {"members" | "rest"} group
 * @property {"treated" | "control" | null} arm
 * @property {Curve} curve
 * @property {(ticks: number[]) => Record<string, string[]>} atRisk
 * @typedef {ReturnType<ReturnType<typeof framesOf>>} Frame
 */

// A subject's code is their curve's place among the frame's, or this if they are not compared.
const LEFT_OUT = 255;
const [GROUPS, ARMS] = /** @type {const} */ ([
  ["members", "rest"],
  ["treated", "control"],
]);

/**
 * The searched subjects among those sent, or the held-out ones, and how many each stands for.
 * @param {Subjects} subjects @param {boolean} heldOut
 */
function cohortOf({ time, heldOut: sealed, nSearched, nHeldOut }, heldOut) {
  const rows = Uint8Array.from(time, (_, k) => +(Boolean(sealed?.[k]) === heldOut));
  const size = rows.reduce((sum, each) => sum + each, 0);
  const scale = (heldOut ? nHeldOut : nSearched) / size;
  const text = (/** @type {number} */ count) =>
    scale > 1 ? roughly(count * scale) : grouped(count);
  return { rows, size, scale, text };
}

/** @typedef {ReturnType<typeof cohortOf>} Cohort */

/** @param {Subjects} subjects @param {Uint8Array} members @param {Uint8Array} cohort @param {Uint8Array | null} scope */
function codesOf({ arm }, members, cohort, scope) {
  const codes = new Uint8Array(members.length);
  for (let k = 0; k < codes.length; k++) {
    if (!cohort[k] || (scope && !scope[k])) codes[k] = LEFT_OUT;
    else codes[k] = arm ? 2 * (1 - members[k]) + 1 - arm[k] : 1 - members[k];
  }
  return codes;
}

/** @param {Record<string, number[]>} rows @param {(count: number) => string} text */
const worded = (rows, text) =>
  Object.fromEntries(Object.entries(rows).map(([label, counts]) => [label, counts.map(text)]));

/** Python's counts for a long table, if it has them at all of these times.
 * @param {Record<string, Float64Array> | null} risk @param {Float64Array | null} times @param {number[]} ticks */
function lookedUp(risk, times, ticks) {
  if (!risk || !times) return null;
  const places = ticks.map((tick) => countBelow(times, tick * (1 - 1e-12)));
  if (places.some((place, k) => !(times[place] <= ticks[k] * (1 + 1e-12)))) return null;
  const rows = Object.entries(risk).map(([label, counts]) => [label, places.map((k) => counts[k])]);
  return worded(Object.fromEntries(rows), grouped);
}

/**
 * Python's curves, or else the browser's own, which are unadjusted.
 * @param {Scene} scene @param {Uint8Array} codes @param {Cohort} cohort @param {number} cause @param {boolean} own
 * @returns {Compared[]}
 */
function comparedOf({ subjects, resting }, codes, cohort, cause, own) {
  const arms = subjects.arm ? ARMS : [null];
  const given = cause === EVENT ? resting.curves : resting.competing;
  return GROUPS.flatMap((group) => arms.map((arm) => ({ group, arm }))).map((side, code) => {
    const counted = (/** @type {number[]} */ ticks) =>
      worded(riskRows(subjects, { codes, code }, ticks), cohort.text);
    if (own) return { ...side, curve: curveOf(subjects, { codes, code }, cause), atRisk: counted };
    const { lower, upper, risk, ...curve } = given[code];
    return {
      ...side,
      curve: { ...curve, band: (step) => [lower[step], upper[step]] },
      atRisk: (ticks) => lookedUp(risk, resting.riskTimes, ticks) ?? counted(ticks),
    };
  });
}

/** Returns the function that makes the frame of the moment. @param {import("./explorer.js").Explorer} explorer */
export function framesOf(explorer) {
  const memo = memos();
  return () => {
    const { scene, columns, moment, choices } = explorer;
    const { subjects, stage, resting } = scene;
    const { rule, kind, ink } = moment;
    const comparison = moment.fresh ? scene.whole : scene.comparison;
    const searched = memo("searched", [subjects], () => cohortOf(subjects, false));
    const cohort = stage.heldOut
      ? memo("held", [subjects], () => cohortOf(subjects, true))
      : searched;
    const members = memo("members", [rule, subjects], () =>
      covers(rule, columns, subjects.time.length),
    );
    const codes = memo("codes", [members, cohort, comparison], () =>
      codesOf(subjects, members, cohort.rows, comparison.scope),
    );
    const own = kind !== "rest" || (resting.standardised && choices.curves.includes("plain"));
    const curves = memo("curves", [codes, own, resting, ink.mark], () => {
      // With no rule on show, there is only everyone.
      const of = (/** @type {number} */ cause) =>
        comparedOf(scene, codes, cohort, cause, own).filter(
          (each) => ink.mark || each.group === "members",
        );
      return { compared: of(EVENT), competing: subjects.competing ? of(COMPETING) : [] };
    });
    const size = memo("size", [members, kind, stage], () => {
      if (kind === "rest" || kind === "live") return grouped(stage.size);
      let count = 0;
      for (let k = 0; k < members.length; k++) count += members[k] & searched.rows[k];
      return searched.text(count);
    });
    const standardised = !own && resting.standardised;
    return {
      explorer,
      scene,
      columns,
      choices,
      ...moment,
      comparison,
      searched,
      cohort,
      members,
      size,
      codes,
      own,
      standardised,
      curves,
    };
  };
}
