// The tabs that swap the bottom row.
import { html, nothing } from "lit-html";
import { button } from "../lib/controls.js";
import { notebookButtons } from "./notebook.js";

/**
 * @typedef {object} Props
 * @property {{name: string, label: string, count: number}[]} tabs
 * @property {string} open
 * @property {string | null} sheet The title of what is open, if it has no tab.
 * @property {boolean} large Whether that is always expanded.
 * @property {import("./notebook.js").Props} notebook
 */

/** @param {import("../lib/panel.js").Context<Props>} context */
export function view(context) {
  const { props, send, local, redraw } = context;
  const { tabs, open, sheet, large } = props;
  const expanded = large || Boolean(local.get("expanded"));
  const expand = () => {
    local.set("expanded", !expanded);
    redraw();
  };
  const room = expanded ? "Show the plots again" : "Give this tab the plots' room too";
  const together = "See the ticked subgroups together, as points and risk groups";
  const steps = "The starts that competed, and the steps that the winner took";
  return html`<div class="sv-tabs ${expanded ? "sv-expanded" : ""}" role="tablist" aria-label="Bottom row">${tabs.map(
    ({ name, label, count }) =>
      html`<button class="sv-tab" type="button" role="tab" aria-label=${label} aria-selected=${name === open}
        @click=${() => send("open_tab", { tab: name })}>${label}<span title="Notes on the data">${count || ""}</span></button>`,
  )}</div>
    ${open === "training" ? button("List the steps", () => send("open_tab", { tab: "path" }), { hint: steps }) : nothing}
    ${open === "training" || large ? nothing : button(expanded ? "Collapse" : "Expand", expand, { hint: room })}
    ${sheet ? nothing : button("Risk groups", () => send("show_risk_groups"), { hint: together })}
    ${sheet ? html`<span class="sv-title">${sheet}</span>${button("Close", () => send("open_tab", { tab: "training" }))}` : nothing}
    ${notebookButtons(context)}`;
}

/** Having this draws it again when it is resized, as on arriving in a notebook or a panel. */
export function after() {}
