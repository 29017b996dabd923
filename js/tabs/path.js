// How a subgroup was found, and the slider that prunes it anew.
import { html, nothing } from "lit-html";
import { throttle } from "../lib/drag.js";
import { control } from "../lib/panel.js";
import { prose } from "./prose.js";

const previews = throttle();

/** @param {number} prune @param {import("../lib/panel.js").Context<unknown>} context */
function pruning(prune, { send, local }) {
  /** @param {Event} event @param {boolean} done */
  const move = (event, done) => {
    const threshold = control(event).valueAsNumber;
    const tell = () => send("reprune", { threshold, done });
    local.set("sliding", done ? undefined : threshold);
    previews.cancel();
    if (done) tell();
    else previews.run(tell);
  };
  return html`<label class="sv-field sv-pruning">
    Prune further <input type="range" min="0.05" max="1" step="0.01" aria-label="Pruning threshold"
      .value=${String(local.get("sliding") ?? prune)}
      @input=${(/** @type {Event} */ event) => move(event, false)}
      @change=${(/** @type {Event} */ event) => move(event, true)}>
    <span class="sv-muted">A condition goes if the members stay ${Math.round(100 * prune)}% the same.</span></label>`;
}

/**
 * @param {Parameters<typeof prose>[0] & {prune: number | null}} content
 * @param {import("../lib/panel.js").Context<unknown>} context
 */
export function path(content, context) {
  return html`${content.prune === null ? nothing : pruning(content.prune, context)}${prose(content, context)}`;
}
