// The title, switch and legend above a bqplot figure.
import { html, nothing } from "lit-html";
import { heading, tickBox } from "./lib/controls.js";
import { panel } from "./lib/panel.js";

/**
 * @typedef {object} Props
 * @property {string} title
 * @property {{label: string, hint: string, intent: string, on: boolean}} [toggle]
 * @property {{text: string, short: string, colour: string, line: string}[]} legend
 * @property {string} note
 */

/** @param {import("./lib/panel.js").Context<Props>} context */
function view({ props: { title, toggle, legend, note }, send, help }) {
  const controls = toggle
    ? tickBox(toggle.label, toggle.on, (on) => send(toggle.intent, { on }), toggle.hint)
    : nothing;
  return html`${heading(title, help, controls)}
    <div class="sv-legend">
      ${legend.map(
        ({ text, short, colour, line }) =>
          html`<span title=${text}><i style="border-top: 2px ${line} ${colour}"></i><span
            class="sv-if-wide">${text}</span><span class="sv-if-narrow">${short}</span></span>`,
      )}
      ${note ? html`<span title=${note}>${note}</span>` : nothing}
    </div>`;
}

export default panel(view);
