// Something to know or to decide, with a button for each way to act on it.
import { html } from "lit-html";
import { button } from "../lib/controls.js";

/**
 * @typedef {{text: string, intent: string, details: Record<string, unknown>}} Answer
 * @typedef {{text: string, answers: Answer[]}} Notice
 */

/**
 * @param {Notice} notice
 * @param {import("../lib/panel.js").Send} send
 * @param {{caution?: boolean, role?: "alert" | "status"}} [look]
 */
export function notice({ text, answers }, send, { caution = false, role = "status" } = {}) {
  return html`<div class="sv-notice sv-suggestion ${caution ? "sv-setup-caution" : ""}" role=${role}>
    <span>${text}</span>
    ${answers.map((each) => button(each.text, () => send(each.intent, each.details)))}
  </div>`;
}
