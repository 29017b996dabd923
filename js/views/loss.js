// All that lies over the plot of the loss: the play controls, and the plot as a scrubber.
import { html } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { heading, iconButton, select } from "../lib/controls.js";
import { follow, positionOn, stepByKey } from "../lib/drag.js";
import { percent } from "../lib/panel.js";

const SPEEDS = ["0.25", "0.5", "1", "2", "4"].map((value) => ({ value, label: `${value}×` }));

/**
 * @typedef {object} Backdrop
 * @property {import("../model/scene.js").Step[]} steps Those other than epochs.
 * @property {import("../model/scene.js").Band[]} bands
 *   The stretches of training between which pruning drops conditions.
 * @property {{text: string, colour: string}[]} legend
 * @property {{top: number, bottom: number, left: number, right: number}} margin The figure's.
 * @typedef {object} Props
 * @property {string} colour
 * @property {string} status
 * @property {string} note
 * @property {number} index
 * @property {number} count
 * @property {number} position
 * @property {string} speed
 * @property {boolean} playing
 * @property {boolean} live Whether the round is still being computed.
 * @typedef {import("../lib/panel.js").Context<Props, Backdrop>} Context
 */

/** @param {Context} context */
function scrubber({ props, backdrop, send }) {
  const still = props.count < 2 || props.live;
  /** @param {PointerEvent} event */
  const press = (event) => {
    if (still) return;
    send("seek", { position: positionOn(event, /** @type {Element} */ (event.currentTarget)).x });
    follow(event, "x", (position) => send("seek", { position }));
  };
  const marks = () =>
    html`${backdrop.bands.map(
      ({ span: [from, to], text, hint, won }) =>
        html`<span class="sv-trial ${won ? "sv-won" : ""}" title=${hint}
          style="left: ${percent(from)}; width: ${percent(to - from)}"><span>${text}</span></span>`,
    )}${backdrop.steps.map(
      ({ position, stage, text }) =>
        html`<i class="sv-step sv-${stage}" title=${text} style="left: ${percent(position)}"
        @pointerdown=${(/** @type {Event} */ event) => {
          event.stopPropagation();
          send("seek", { position });
        }}></i>`,
    )}<span class="sv-legend">${backdrop.legend.map(
      ({ text, colour }) => html`<span><i style="border-color: ${colour}"></i>${text}</span>`,
    )}</span>`;
  return html`<div class="sv-track sv-over-figure sv-scrubber" role="slider" tabindex="0" aria-label="Timeline"
    aria-valuemin="0" aria-valuemax=${Math.max(props.count - 1, 0)} aria-valuenow=${props.index}
    aria-valuetext=${props.status} aria-disabled=${still} @pointerdown=${press}
    @keydown=${(/** @type {KeyboardEvent} */ event) => stepByKey(event, (steps) => send("step", { steps }))}>
    ${guard([backdrop], marks)}
    <div class="sv-ahead" style="left: ${percent(props.position)}"></div>
    ${props.note ? html`<span class="sv-empty">${props.note}</span>` : html`<div class="sv-thumb" style="left: ${percent(props.position)}"></div>`}
  </div>`;
}

/** @param {Context} context */
function transport({ props, send }) {
  const still = props.count < 2 || props.live;
  const atStart = { off: still || props.index === 0 };
  const atEnd = { off: still || props.index === props.count - 1 };
  const [icon, name] = /** @type {const} */ ([
    ["play", "Play"],
    ["pause", "Pause"],
  ])[props.playing ? 1 : 0];
  return html`<span class="sv-group" role="group" aria-label="Playback">
      ${iconButton("first", "Go to the start", () => send("seek", { position: 0 }), atStart)}
      ${iconButton("back", "Step back", () => send("step", { steps: -1 }), atStart)}
      ${iconButton(icon, name, () => send(icon), { off: still })}
      ${iconButton("forward", "Step forward", () => send("step", { steps: 1 }), atEnd)}
      ${iconButton("last", "Skip to the end", () => send("skip"), atEnd)}
    </span>
    ${select("", SPEEDS, props.speed, (speed) => send("set_speed", { speed: Number(speed) }), { name: "Speed" })}`;
}

/** @param {Context} context */
export function view(context) {
  const { props, backdrop, help } = context;
  const sides = Object.entries(backdrop.margin).map(
    ([side, pixels]) => `--sv-${side}: ${pixels}px`,
  );
  return html`${heading("Loss by epoch", help, transport(context))}
    <div style="${sides.join(";")}; --sv-group: ${props.colour}">${scrubber(context)}</div>
    <div class="sv-status" title=${props.status}>${props.status}</div>`;
}
