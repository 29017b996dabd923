// Cox's hazard ratio of two groups, with Efron's ties and a Wald interval.
import { EVENT, entryOrder, Z_95 } from "./curves.js";

// A fitted log ratio this large is on its way to infinity.
const RUN_OFF = 10;

/**
 * For each event, how many of each group are at risk. Tied events leave by equal shares.
 * @param {import("./scene.js").Subjects} subjects @param {Uint8Array} codes
 */
function riskSets({ time, ending, entry }, codes) {
  const count = time.length;
  const [inside, outside] = [new Float64Array(count), new Float64Array(count)];
  const atRisk = [0, 0];
  const byEntry = entry && entryOrder(entry);
  for (let k = 0; !entry && k < count; k++) if (codes[k] < 2) atRisk[codes[k]]++;
  let [sets, observed, entered] = [0, 0, 0];
  for (let k = 0; k < count; ) {
    const now = time[k];
    for (; entry && byEntry && entered < count && entry[byEntry[entered]] < now; entered++)
      if (codes[byEntry[entered]] < 2) atRisk[codes[byEntry[entered]]]++;
    const members = atRisk[0];
    const rest = atRisk[1];
    let own = 0;
    let ties = 0;
    for (; k < count && time[k] === now; k++) {
      if (codes[k] > 1) continue;
      atRisk[codes[k]]--;
      if (ending[k] !== EVENT) continue;
      ties++;
      own += 1 - codes[k];
    }
    for (let tie = 0; tie < ties; tie++, sets++) {
      inside[sets] = members - (own * tie) / ties;
      outside[sets] = rest - ((ties - own) * tie) / ties;
    }
    observed += own;
  }
  return { inside, outside, sets, observed };
}

/**
 * The ratio of those with code 0 to those with code 1, and its limits. Null if not estimable.
 * @param {import("./scene.js").Subjects} subjects @param {Uint8Array} codes
 */
export function hazardRatio(subjects, codes) {
  const { inside, outside, sets, observed } = riskSets(subjects, codes);
  let logRatio = 0;
  while (Math.abs(logRatio) < RUN_OFF) {
    const ratio = Math.exp(logRatio);
    let [expected, information] = [0, 0];
    for (let set = 0; set < sets; set++) {
      const share = (ratio * inside[set]) / (ratio * inside[set] + outside[set]);
      expected += share;
      information += share * (1 - share);
    }
    if (!(information > 0)) return null;
    const step = (observed - expected) / information;
    // Newton's step may overshoot. One of less than a unit cannot, by as much as it gains.
    logRatio += Math.max(-0.9, Math.min(0.9, step));
    if (Math.abs(step) < 1e-7)
      return [0, -1, 1].map((side) => Math.exp(logRatio + (side * Z_95) / Math.sqrt(information)));
  }
  return null;
}
