// Transport buttons and the scrubber. It also tells Python when a frame has been drawn.
import { html } from "lit-html";
import { explanation, iconButton, progress, select } from "./lib/controls.js";
import { follow, positionOn, stepByKey } from "./lib/drag.js";
import { panel, percent } from "./lib/panel.js";

const TICK_MS = 70;
const SPEEDS = ["0.25", "0.5", "1", "2", "4"].map((value) => ({ value, label: `${value}×` }));

/**
 * @typedef {object} Props
 * @property {number} frame
 * @property {string} colour
 * @property {string} status
 * @property {number | null} progress Set while a round is being computed.
 * @property {{name: string, start: number, end: number}[]} stages
 * @property {number} index
 * @property {number} count
 * @property {number} position
 * @property {string} speed
 * @property {boolean} playing
 * @property {boolean} canStop
 * @property {boolean} ticks Whether the browser must keep time, as the kernel has no thread to.
 * @typedef {import("./lib/panel.js").Context<Props>} Context
 */

/** @param {Context} context */
function scrubber({ props, send }) {
  /** @param {PointerEvent} event */
  const press = (event) => {
    const track = /** @type {Element} */ (event.currentTarget);
    send("seek", { position: positionOn(event, track).x });
    follow(event, "x", (position) => send("seek", { position }));
  };
  return html`<div class="sv-track sv-scrubber" role="slider" tabindex="0" aria-label="Timeline"
    aria-valuemin="0" aria-valuemax=${Math.max(props.count - 1, 0)} aria-valuenow=${props.index}
    aria-valuetext=${props.status} aria-disabled=${props.count < 2} @pointerdown=${press}
    @keydown=${(/** @type {KeyboardEvent} */ event) => stepByKey(event, (steps) => send("step", { steps }))}>
    <div class="sv-played" style="width: ${percent(props.position)}"></div>
    ${props.stages.map(
      ({ name, start, end }) =>
        html`<span class="sv-stage" title=${name}
          style="left: ${percent(start)}; width: ${percent(end - start)}"><span>${name}</span></span>`,
    )}
    <div class="sv-thumb" style="left: ${percent(props.position)}"></div>
  </div>`;
}

/** @param {Context} context */
function view(context) {
  const { props, send, help } = context;
  const still = props.count < 2 || props.progress !== null;
  const atStart = { off: still || props.index === 0 };
  const atEnd = { off: still || props.index === props.count - 1 };
  const [icon, name] = /** @type {const} */ ([
    ["play", "Play"],
    ["pause", "Pause"],
  ])[props.playing ? 1 : 0];
  return html`<div class="sv-row sv-timeline" style="--sv-group: ${props.colour}">
    <span class="sv-group" role="group" aria-label="Playback">
      ${iconButton("first", "Go to the start", () => send("seek", { position: 0 }), atStart)}
      ${iconButton("back", "Step back", () => send("step", { steps: -1 }), atStart)}
      ${iconButton(icon, name, () => send(icon), { off: still })}
      ${iconButton("forward", "Step forward", () => send("step", { steps: 1 }), atEnd)}
      ${iconButton("last", "Skip to the end", () => send("skip"), atEnd)}
      ${iconButton("stop", "Stop", () => send("stop"), { off: !props.canStop })}
      ${select("", SPEEDS, props.speed, (speed) => send("set_speed", { speed: Number(speed) }), { name: "Speed" })}
    </span>
    ${props.progress === null ? scrubber(context) : progress("Search", props.progress)}
    <span class="sv-status" title=${props.status}>${props.status}</span>
    ${explanation("Timeline", help)}
  </div>`;
}

/** @param {Context} context */
function acknowledge({ props, send, local }) {
  if (local.get("frame") === props.frame) return;
  local.set("frame", props.frame);
  if (!props.ticks) requestAnimationFrame(() => send("drawn", { frame: props.frame }));
  else if (props.playing) {
    clearTimeout(/** @type {number} */ (local.get("timer")));
    local.set(
      "timer",
      setTimeout(() => send("tick"), TICK_MS),
    );
  }
}

export default panel(view, acknowledge);
