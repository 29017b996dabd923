// The tabs that swap the bottom row, and the two searches that start from the rule on show.
import { html } from "lit-html";
import { button } from "../lib/controls.js";

/**
 * @typedef {object} Props
 * @property {{name: string, label: string, count: number}[]} tabs
 * @property {string} open
 * @property {number | null} number The subgroup on show, if it is a kept one.
 * @property {boolean} canTrain
 */

/** @param {import("../lib/panel.js").Context<Props>} context */
export function view({ props: { tabs, open, number, canTrain }, send }) {
  return html`<div class="sv-tabs" role="tablist" aria-label="Bottom row">${tabs.map(
    ({ name, label, count }) =>
      html`<button class="sv-tab" type="button" role="tab" aria-label=${label} aria-selected=${name === open}
        @click=${() => send("open_tab", { tab: name })}>${label}<sup>${count || ""}</sup></button>`,
  )}</div>
    ${button("Train from here", () => send("train_from_shown"), {
      off: !canTrain,
      hint: "Run a round that starts from this rule's bounds",
    })}
    ${button("Search inside", () => send("search_inside", { number }), {
      off: !canTrain || number === null,
      hint: "Look for a subgroup among this one's members",
    })}`;
}
