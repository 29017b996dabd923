// Whom a rule selects, and how it prints: as text that Python parses, and for a reader.
import { exactText, grouped } from "./numbers.js";

/**
 * @typedef {import("./scene.js").Column} Column
 * @typedef {import("./scene.js").Condition & {edges?: [number, number]}} Condition
 *   Between two recorded states, `edges` are where its bounds are drawn.
 * @typedef {Condition[]} Rule
 * @typedef {Map<string, Column>} Columns
 */

const KEYWORDS = new Set(["and", "or", "in", "is", "not", "missing", "everyone"]);
const PLAIN_WORD = /^[\p{L}\p{N}_+-][\p{L}\p{N}_.+\-/%]*$/u;
const NUMBER = /^[+-]?(\p{Nd}[\p{Nd}_]*\.?[\p{Nd}_]*|\.\p{Nd}+)(e[+-]?\d+)?$/iu;
const DATE = /^\d{4}-\d\d-\d\d$/;
const DAY_MS = 864e5;
const [MOST_LABELS, FIRST_LABELS] = [6, 4];

/** @param {Rule} rule @param {string} feature */
export const conditionOn = (rule, feature) => rule.find((each) => each.feature === feature);

/** @param {Rule} rule @param {string} feature */
export const without = (rule, feature) => rule.filter((each) => each.feature !== feature);

/** The rule with this condition in place of any other on its feature.
 * @param {Rule} rule @param {Condition} condition */
export function withCondition(rule, condition) {
  if (!conditionOn(rule, condition.feature)) return [...rule, condition];
  return rule.map((each) => (each.feature === condition.feature ? condition : each));
}

/** The column of a feature that the scene mentions. @param {Columns} columns @param {string} name */
export function columnOf(columns, name) {
  const column = columns.get(name);
  if (!column) throw new Error(`The scene has no column ${name}`);
  return column;
}

/** 1 for each subject whom the rule selects. @param {Rule} rule @param {Columns} columns @param {number} count */
export function covers(rule, columns, count) {
  const inside = new Uint8Array(count).fill(1);
  for (const condition of rule) {
    const { values } = columnOf(columns, condition.feature);
    const { lower = -Infinity, upper = Infinity, lowerStrict, upperStrict, missing } = condition;
    const among = condition.values && new Set(condition.values);
    for (let k = 0; k < count; k++) {
      if (!inside[k]) continue;
      const value = values[k];
      if (Number.isNaN(value)) inside[k] = missing ? 1 : 0;
      else if (among) inside[k] = among.has(value) ? 1 : 0;
      else if (lowerStrict ? value <= lower : value < lower) inside[k] = 0;
      else if (upperStrict ? value >= upper : value > upper) inside[k] = 0;
    }
  }
  return inside;
}

/** A value of a numeric feature, in full. @param {Column} column @param {number} value */
export const valueText = (column, value) =>
  column.axis?.dates ? new Date(value * DAY_MS).toISOString().slice(0, 10) : exactText(value);

/** @param {string} word */
const wordText = (word) =>
  PLAIN_WORD.test(word) && !KEYWORDS.has(word.toLowerCase()) ? word : JSON.stringify(word);

/**
 * @param {Condition} condition
 * @param {Column} column
 * @param {{name: string, most: string, least: string, known: string}} words
 */
function intervalText({ lower, upper, lowerStrict, upperStrict }, column, words) {
  const { name, most, least, known } = words;
  const [from, to] = [lower, upper].map((end) => end !== undefined && valueText(column, end));
  const upTo = `${name} ${upperStrict ? "<" : most} ${to}`;
  if (!from) return to ? upTo : `${name} ${known}`;
  if (!to) return `${name} ${lowerStrict ? ">" : least} ${from}`;
  return `${from} ${lowerStrict ? "<" : most} ${upTo}`;
}

/** @param {Condition} condition @param {Column} column */
function conditionText(condition, column) {
  const { feature, labels, missing } = condition;
  const name =
    NUMBER.test(feature) || DATE.test(feature) ? JSON.stringify(feature) : wordText(feature);
  if (missing && labels?.length === 0) return `${name} is missing`;
  const listed = labels?.map(wordText).join(", ");
  let text = labels?.length === 1 ? `${name} == ${listed}` : `${name} in {${listed}}`;
  if (!labels)
    text = intervalText(condition, column, {
      name,
      most: "<=",
      least: ">=",
      known: "is not missing",
    });
  return missing ? `${text} or missing` : text;
}

/** As Python's `str(rule)`, which parses back. @param {Rule} rule @param {Columns} columns */
export function ruleText(rule, columns) {
  const texts = rule.map((each) => conditionText(each, columnOf(columns, each.feature)));
  const bracketed = (/** @type {string} */ text) =>
    texts.length > 1 && text.endsWith(" or missing") ? `(${text})` : text;
  return texts.map(bracketed).join(" and ") || "everyone";
}

/** The first few items, and how many more there are. @param {string[]} items @param {number} limit */
export function some(items, limit) {
  const more = items.length > limit ? ` and ${grouped(items.length - limit)} more` : "";
  return items.slice(0, limit).join(", ") + more;
}

/** @param {Condition} condition @param {Column} column */
function readableText(condition, column) {
  const { labels, missing, lower, upper, lowerStrict, upperStrict } = condition;
  const name = column.label;
  if (labels) {
    const more = `${grouped(labels.length - FIRST_LABELS)} others`;
    const listed = labels.length > MOST_LABELS ? [...labels.slice(0, FIRST_LABELS), more] : labels;
    const [last = "none", ...others] = [...listed, ...(missing ? ["missing"] : [])].reverse();
    return `${name}: ${others.length ? `${others.reverse().join(", ")} or ${last}` : last}`;
  }
  const single = lower !== undefined && lower === upper && !lowerStrict && !upperStrict;
  const text = single
    ? `${name} = ${valueText(column, lower)}`
    : intervalText(condition, column, { name, most: "≤", least: "≥", known: "known" });
  return missing ? `${text} or missing` : text;
}

/** In readable names, in the pieces that a line may break between. @param {Rule} rule @param {Columns} columns */
export function reading(rule, columns) {
  if (!rule.length) return ["Everyone"];
  return rule.map((condition, place) => {
    const text = readableText(condition, columnOf(columns, condition.feature));
    return `${place ? "and " : ""}${rule.length > 1 && text.includes(" or ") ? `(${text})` : text}`;
  });
}
