// What the timeline shows of a frame. The loss is drawn once, and the playhead unveils it.
import { shortText } from "../../model/numbers.js";
import { INK, REST_COLOUR } from "./shared.js";

/** @typedef {import("../../model/frame.js").Frame} Frame */

const MARGIN = { top: 28, bottom: 39, left: 44, right: 16 };
const TERMS = [
  { text: "fit", colour: REST_COLOUR },
  { text: "diversity", colour: INK },
];

/** @param {import("../../model/scene.js").Loss | null} loss @param {string} colour @returns {import("./all.js").Plot} */
function plotOf(loss, colour) {
  const line = (/** @type {Float64Array} */ y, /** @type {string} */ colour) => ({
    x: [...(loss?.epochs ?? [])],
    y: [...y],
    colour,
  });
  const brief = (/** @type {number} */ value) =>
    Math.abs(value) >= 1000 ? `${shortText(value / 1000)}k` : shortText(value);
  return {
    margin: MARGIN,
    x: {
      span: loss?.x ?? [0, 1],
      ticks: loss?.xTicks.map((at) => [at, String(at)]) ?? [],
      grid: false,
    },
    y: {
      span: loss?.y ?? [0, 1],
      ticks: loss?.yTicks.map((at) => [at, brief(at)]) ?? [],
      grid: true,
    },
    layers: [
      { width: 1.2, lines: loss?.terms.map((term, k) => line(term, TERMS[k].colour)) ?? [] },
      { width: 2, lines: loss ? [line(loss.loss, colour)] : [] },
    ],
  };
}

/** @param {Frame} frame */
function statusOf({ kind, state, size, ink }) {
  const members = `${size} member${size === "1" ? "" : "s"}`;
  if (!ink.mark) return "";
  if (state) return state.status.join(members);
  return `${kind === "edit" ? "Editing" : "Another size"}: ${members}.`;
}

/** @type {import("./all.js").Presenter<import("../loss.js").Props, import("../loss.js").Backdrop>} */
export function timeline(frame, memo) {
  const { explorer, scene, kind, ink, position } = frame;
  const { index, states, playing } = explorer.playback;
  const replay = kind === "edit" ? null : scene.replay;
  const backdrop = memo("backdrop", [replay], () => ({
    steps: replay?.steps ?? [],
    bands: replay?.bands ?? [],
    legend: replay?.loss?.terms.length ? TERMS : [],
    margin: MARGIN,
  }));
  const status = statusOf(frame);
  const props = memo(
    "props",
    [backdrop, ink, kind, status, position, index, playing, explorer.speed],
    () => ({
      colour: ink.colour,
      status,
      note: replay?.note ?? "A rule that was typed or edited has no training.",
      index,
      count: replay ? states.length : 1,
      position,
      speed: String(explorer.speed),
      playing,
      live: kind === "live",
    }),
  );
  const loss = replay?.loss ?? null;
  return {
    props,
    backdrop,
    plot: memo("plot", [loss, ink.colour], () => plotOf(loss, ink.colour)),
  };
}
