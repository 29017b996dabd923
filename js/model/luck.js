// A rule's score, and what luck reaches: the arithmetic of search/scores.py, on the same tallies.
import { conditionOn } from "./rules.js";
import { chosen } from "./scales.js";

/**
 * @typedef {import("./frame.js").Frame} Frame
 * @typedef {import("./rules.js").Condition} Condition
 * @typedef {import("./scene.js").Costs} Costs
 */

const [SIZE, OBSERVED, EXPECTED, EARLY_OBSERVED, EARLY_EXPECTED, SANDWICH, AS_COUNTS] = [
  0, 1, 2, 3, 4, 5, 6,
];
// What the same tallies hold in a trial.
const [SCORE, VARIANCE] = [OBSERVED, EXPECTED];
const TINY = 1e-9;

/** The root of the Poisson likelihood-ratio chi-square of a scan statistic (Kulldorff, 1997).
 * @param {number[]} own Observed and expected events. @param {number[]} all The same of everybody. */
function signedRoot([observed, unscaled], [allObserved, allExpected]) {
  if (Math.min(unscaled, allExpected - unscaled, allObserved) < TINY) return 0;
  const expected = (unscaled * allObserved) / allExpected;
  const term = (/** @type {number} */ o, /** @type {number} */ e) =>
    o > TINY ? o * Math.log(o / e) : 0;
  const half = term(observed, expected) + term(allObserved - observed, allObserved - expected);
  return Math.sign(observed - expected) * Math.sqrt(Math.max(2 * half, 0));
}

/** @param {number[]} inside @param {number[]} total @param {boolean} trial @param {boolean} crossing */
function zScore(inside, total, trial, crossing) {
  if (trial) {
    const [own, others] = [inside[VARIANCE], total[VARIANCE] - inside[VARIANCE]];
    return Math.min(own, others) < TINY ? 0 : inside[SCORE] * Math.sqrt(1 / own + 1 / others);
  }
  const root = (/** @type {(sums: number[]) => number[]} */ of) =>
    signedRoot(of(inside), of(total));
  if (!crossing) return root((sums) => [sums[OBSERVED], sums[EXPECTED]]);
  const early = root((sums) => [sums[EARLY_OBSERVED], sums[EARLY_EXPECTED]]);
  const late = root((sums) => [
    sums[OBSERVED] - sums[EARLY_OBSERVED],
    sums[EXPECTED] - sums[EARLY_EXPECTED],
  ]);
  return (early - late) / Math.SQRT2;
}

/** A side is never credited with less than everybody's design effect. @param {number[]} inside @param {number[]} total */
function weightingEffect(inside, total) {
  if (total[AS_COUNTS] <= 0) return 1;
  const [overall, share] = [total[SANDWICH] / total[AS_COUNTS], inside[SIZE] / total[SIZE]];
  const own = inside[SANDWICH] / Math.max(inside[AS_COUNTS], TINY);
  const others =
    (total[SANDWICH] - inside[SANDWICH]) / Math.max(total[AS_COUNTS] - inside[AS_COUNTS], TINY);
  return (1 - share) * Math.max(own, overall) + share * Math.max(others, overall);
}

/** How many times clusters raise the variance of the contrast (Moulton, 1986).
 * @param {import("./scene.js").Luck} luck @param {Uint8Array} members @param {number} share */
function clusteringEffect({ tallies: [compared], cluster, correlation }, members, share) {
  if (!cluster || !compared) return 1;
  // Clusters are numbered from 0, so there are no more numbers than subjects.
  const [sizes, inside] = [new Uint32Array(members.length), new Uint32Array(members.length)];
  for (let k = 0; k < members.length; k++) {
    sizes[cluster[k]] += compared[k];
    inside[cluster[k]] += compared[k] * members[k];
  }
  let [count, spread, withMembers, withOthers] = [0, 0, 0, 0];
  for (let k = 0; k < sizes.length; k++) {
    count += sizes[k];
    spread += (inside[k] - share * sizes[k]) ** 2;
    withMembers += +(inside[k] > 0);
    withOthers += +(inside[k] < sizes[k]);
  }
  if (Math.min(withMembers, withOthers) < 2) return Infinity;
  return 1 + correlation * Math.max(spread / (share * (1 - share) * count) - 1, 0);
}

/** @param {import("./scene.js").Luck} luck @param {Uint8Array} members @param {boolean} trial @param {boolean} crossing */
function chiSquare(luck, members, trial, crossing) {
  /** @type {number[][]} */
  const [inside, total] = [[], []];
  for (const tally of luck.tallies) {
    let [own, all] = [0, 0];
    for (let k = 0; tally && k < tally.length; k++) {
      own += members[k] * tally[k];
      all += tally[k];
    }
    inside.push(own);
    total.push(all);
  }
  const plain = zScore(inside, total, trial, crossing) ** 2 / weightingEffect(inside, total);
  return plain && plain / clusteringEffect(luck, members, inside[SIZE] / total[SIZE]);
}

/** @param {Condition} [condition] */
const keyOf = (condition) => {
  const { lower, upper, lowerStrict, upperStrict, labels, missing } = condition ?? {};
  return JSON.stringify([lower, upper, !lowerStrict, !upperStrict, labels?.toSorted(), !missing]);
};

/** NaN for a feature that plays no part in the comparison. @param {Condition} condition @param {Costs} costs @param {Frame["columns"]} columns */
function costOf(condition, { features, free }, columns) {
  const { feature, lower, upper, labels, values } = condition;
  const fixed = conditionOn(free, feature);
  if (fixed && keyOf(fixed) === keyOf(condition)) return 0;
  const column = columns.get(feature);
  if (!column || !Object.hasOwn(features, feature)) return Number.NaN;
  const cost = features[feature];
  // A bound of the group that the comparison lies in is free.
  if (!labels) return cost.bound * (lower !== fixed?.lower && upper !== fixed?.upper ? 2 : 1);
  // Of ordered labels, a run is as good as an interval.
  const bounds = chosen(column, condition).filter((on, k, all) => k && on !== all[k - 1]).length;
  if (cost.unordered || bounds > 2 || labels.length > (column.axis ? 0 : (values?.length ?? 0)))
    return cost.labels[Math.min(labels.length, cost.labels.length - 1)];
  return cost.bound * Math.max(bounds, 1);
}

/**
 * The score of the rule on show, and the one to exceed, which is null if none can pass. Nothing is
 * known until Python has made the comparison's null.
 * @param {Frame} frame
 */
export function luckOf({ scene, comparison: { luck }, fresh, rule, members, columns, searched }) {
  const costs = fresh ? scene.wholeCosts : scene.costs;
  if (!luck || !costs) return null;
  const { simplest, crossing, critical } = costs;
  const cost = rule.reduce(
    (sum, each) => sum + costOf(each, costs, columns),
    crossing ? simplest : 0,
  );
  if (Number.isNaN(cost)) return null;
  const own = chiSquare(luck, members, Boolean(scene.subjects.arm), crossing);
  // What a sample's chi-square has beyond the 1 of mere noise grows with the number of subjects.
  const whole = searched.scale > 1 ? Math.max(own - 1, 0) * searched.scale + 1 : own;
  const score = Math.max(whole - Math.max(cost - simplest, 0), 0);
  return { score, critical, sampled: searched.scale > 1 };
}
