// The slider from the narrowest rule that a round found to the broadest.
import { html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { control } from "../lib/panel.js";

/** @typedef {{sizes: string[], at: number}} Ladder */

/**
 * @param {{ladder: Ladder | null, canSeekSizes: boolean}} props
 * @param {import("../lib/panel.js").Context<unknown>} context
 */
export function sizeControl({ ladder, canSeekSizes }, { send }) {
  if (canSeekSizes)
    return html`<span class="sv-ladder"><button class="sv-link" type="button" @click=${() => send("seek_sizes")}
      >Find narrower and broader rules</button></span>`;
  if (!ladder) return nothing;
  const slide = (/** @type {boolean} */ done) => (/** @type {Event} */ event) =>
    send("preview_size", { step: control(event).valueAsNumber, done });
  const { at } = ladder;
  return html`<label class="sv-ladder">narrower
    <span style="--sv-stops: ${ladder.sizes.length - 1}"><input type="range" min="0" max=${ladder.sizes.length - 1}
      aria-label="Size of the subgroup" aria-valuetext="${ladder.sizes[at]} members"
      .value=${live(String(at))} @input=${slide(false)} @change=${slide(true)} @pointerup=${slide(true)}></span>broader</label>`;
}
