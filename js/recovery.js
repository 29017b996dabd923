// The offer to restore what was in a cell before it was run again.
import { html, nothing } from "lit-html";
import { button, iconButton, select } from "./lib/controls.js";
import { panel } from "./lib/panel.js";

/**
 * @typedef {object} Props
 * @property {string} text
 * @property {import("./lib/controls.js").Option[]} choices
 * @property {"restore" | "go_back"} action
 */

/** @param {import("./lib/panel.js").Context<Props>} context */
function view({ props: { text, choices, action }, send, local }) {
  const choice = () => String(local.get("choice") ?? choices[0]?.value);
  const choose = (/** @type {string} */ value) => local.set("choice", value);
  const [only] = choices.map(
    ({ label }) => html`<span class="sv-only" title=${label}>${label}</span>`,
  );
  return html`<div class="sv-notice sv-recovery" role="group" aria-label="Earlier work">
    <span role="status">${text}</span>
    ${choices.length > 1 ? select("", choices, choice(), choose, { name: "Earlier run" }) : (only ?? nothing)}
    ${button(action === "restore" ? "Restore" : "Go back", () => send(action, { choice: choice() }))}
    ${iconButton("close", "Dismiss earlier work", () => send("dismiss"))}
  </div>`;
}

export default panel(view);
