// A tick box for each column that rules might use.
import { html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { button, heading, textBox } from "../lib/controls.js";
import { control } from "../lib/panel.js";

/**
 * @typedef {{name: string, label: string, kind: string, ticked: boolean, usable: boolean, reason: string}} Feature
 * @typedef {{listed: Feature[], unlisted: number, ticked: number, total: number}} Features
 * @typedef {import("../lib/panel.js").Send} Send
 */

const HELP = `Rules are made from the ticked columns. Use only what was known when follow-up began: \
a column recorded later, such as the cause of death, gives the outcome away.`;

/** @param {Feature} feature @param {Send} send */
function row({ name, label, kind, ticked, usable, reason }, send) {
  const tick = (/** @type {Event} */ event) =>
    send("tick_features", { names: [name], on: control(event).checked });
  return html`<label class=${reason ? "sv-wide" : nothing} title=${label ? `${name}: ${label}` : name}>
    <input type="checkbox" aria-label=${name} aria-description=${reason || kind}
      .checked=${live(ticked)} ?disabled=${!usable} @change=${tick}>
    <span class="sv-name">${name}</span><span class="sv-muted">${reason || kind}</span>
  </label>`;
}

/** @param {Features} features @param {string} filter @param {Send} send */
export function features({ listed, unlisted, ticked, total }, filter, send) {
  const tickAll = (/** @type {boolean | null} */ on) => () => send("tick_features", { on });
  const box = { name: "Filter features", value: filter, hint: "filter" };
  const controls = html`${textBox(box, (text) => send("filter_features", { text }))}
    ${button("All", tickAll(true))}${button("None", tickAll(false))}${button("As proposed", tickAll(null))}`;
  const more = unlisted ? `${unlisted.toLocaleString("en")} more: filter by name to see them.` : "";
  return html`${heading(`Features: ${ticked.toLocaleString("en")} of ${total.toLocaleString("en")}`, HELP, controls)}
    <div class="sv-features" role="group" aria-label="Features">
      ${listed.map((feature) => row(feature, send))}
      <span class="sv-wide sv-muted">${listed.length ? more : "No name matches the filter."}</span>
    </div>`;
}
