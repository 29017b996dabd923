// Everything that the views draw, as plain data: made here from a frame, or given by the host.
import { framesOf } from "../../model/frame.js";
import { memos } from "../../model/memo.js";
import { bars } from "./bars.js";
import { curves } from "./curves.js";
import { finding } from "./finding.js";
import { row } from "./row.js";
import { scatter } from "./scatter.js";
import { timeline } from "./timeline.js";
import { truth } from "./truth.js";

/**
 * @typedef {{x: number[], y: number[], colour: string, opacity?: number, fill?: number}} Line
 *   One with a `fill`, which is an opacity, is an area with no outline. NaN breaks a line.
 * @typedef {{lines: Line[], width: number, stepped?: boolean, dashed?: boolean}} Layer
 * @typedef {{span: [number, number], ticks: [number, string][], grid: boolean}} PlotAxis
 * @typedef {object} Plot What a host draws under a view. Later layers lie on top.
 * @property {{top: number, bottom: number, left: number, right: number}} margin
 * @property {PlotAxis} x
 * @property {PlotAxis} y
 * @property {Layer[]} layers
 * @typedef {{props: any, backdrop?: any, plot?: Plot}} Content
 */

/**
 * @template Props, Backdrop
 * @typedef {(frame: import("../../model/frame.js").Frame, memo: import("../../model/memo.js").Memo)
 *   => {props: Props, backdrop: Backdrop, plot?: Plot}} Presenter
 *   What has not changed since the last frame is the same object.
 */

/** Returns the function that gives each part's content at this moment.
 * @param {import("../../model/explorer.js").Explorer} explorer */
export function contentsOf(explorer) {
  const frameNow = framesOf(explorer);
  const memo = Array.from({ length: 7 }, memos);
  /** @param {Record<string, Content>} given @returns {Record<string, Content>} */
  return (given) => {
    const frame = frameNow();
    const { props, backdrop } = given.cards;
    return {
      ...given,
      cards: row(frame, memo[0], { props, backdrop }),
      finding: finding(frame, memo[1], given.finding.props),
      scatter: scatter(frame, memo[2]),
      survival: curves(frame, memo[3]),
      bars: bars(frame, memo[4]),
      timeline: timeline(frame, memo[5]),
      truth: truth(frame, memo[6]),
    };
  };
}
