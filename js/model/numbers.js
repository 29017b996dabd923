// Numbers in words, as Python writes them, and small helpers for sorted arrays.

/** @param {number} value @param {number} [low] @param {number} [high] */
export const clamp = (value, low = 0, high = 1) => Math.min(high, Math.max(low, value));

/** How many of the sorted values lie below one, or with `orAt` also at it.
 * @param {ArrayLike<number>} sorted @param {number} value */
export function countBelow(sorted, value, orAt = false) {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value || (orAt && sorted[middle] === value)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** With commas between the thousands. @param {number | string} number */
export const grouped = (number) =>
  String(number).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));

/** A count that has been scaled up from a sample, without the digits that it cannot know.
 * @param {number} count */
export const roughly = (count) => `≈${grouped(Math.round(Number(count.toPrecision(3))))}`;

/** @param {number} number */
const exponentOf = (number) => Number(number.toExponential().split("e")[1]);

/** @param {string} text As `toExponential` gives it. */
const withTwoDigitExponent = (text) => text.replace(/e([+-])(\d)$/, "e$10$2");

/** The shortest text that reads back as exactly this number. @param {number} number */
export function exactText(number) {
  const exponent = exponentOf(number);
  const plain = exponent >= -4 && exponent < 16;
  return plain ? String(number) : withTwoDigitExponent(number.toExponential());
}

/** A number for an axis. @param {number} number */
export function shortText(number, digits = 6) {
  const rounded = Number(number.toPrecision(digits));
  const exponent = exponentOf(rounded);
  if (exponent >= -4 && exponent < digits) return String(rounded);
  return rounded.toExponential().replace(/e\+(\d)$/, "e$1");
}

/** So many significant digits, or all the whole ones. @param {number} number */
export function figureText(number, digits = 3) {
  const size = Math.abs(number);
  if (size === 0) return "0";
  if (size < 1e-4 || size >= 1e9) return withTwoDigitExponent(number.toExponential(digits - 1));
  const decimals = digits - 1 - exponentOf(Number(size.toPrecision(digits)));
  return grouped(number.toFixed(Math.max(decimals, 0)));
}

/** Whole percentages, but with a decimal or two near 0% and 100%. @param {number} share */
export function percentText(share) {
  const nearestEnd = Math.min(share, 1 - share);
  const whole = (share >= 0.095 && share <= 0.98) || !nearestEnd;
  return `${(100 * share).toFixed(whole ? 0 : nearestEnd >= 0.001 ? 1 : 2)}%`;
}

/** A ratio and its interval, with the digits that tell them from each other and from 1.
 * @param {number[]} ratio */
export function ratioTexts(ratio) {
  const apart = (/** @type {number} */ digits) =>
    new Set(ratio.map((each) => figureText(each, digits))).size === new Set(ratio).size;
  const digits = [2, 3, 4].find(apart) ?? 3;
  const [lower, upper] = ratio.slice(1).map((bound) => {
    const unlikeOne = [2, 3, 4, 5].find((d) => d >= digits && Number(bound.toPrecision(d)) !== 1);
    return figureText(bound, unlikeOne ?? digits);
  });
  return { value: figureText(ratio[0], digits), interval: `(${lower} to ${upper})` };
}

/** The number with the fewest digits from `included` up to, but not at, `excluded`.
 * @param {number} excluded @param {number} included */
export function shortestBetween(excluded, included) {
  const [low, high] = [Math.min(excluded, included), Math.max(excluded, included)];
  const first = -Math.min(exponentOf(Math.max(-low, high)) + 1, 307);
  for (let digits = first; digits < first + 18; digits++) {
    for (const near of [low / 2 + high / 2, included]) {
      const guess = Number(`${Math.round(near * 10 ** digits)}e${-digits}`);
      if (low <= guess && guess <= high && guess !== excluded) return guess;
    }
  }
  return included;
}
