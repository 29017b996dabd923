// A tab made of sentences and tables.
import { html } from "lit-html";
import { actions, table } from "../lib/controls.js";

/** @typedef {{caption: string} & import("../lib/controls.js").TextTable} Table */

/**
 * @typedef {{text: string, actions: import("../lib/controls.js").Action[]}} Remark
 * @param {{remarks: Remark[], tables: Table[], footnotes: string[]}} content
 * @param {import("../lib/panel.js").Context<unknown>} context
 */
export function prose({ remarks, tables, footnotes }, { send }) {
  return html`${remarks.map((each) => html`<p>${each.text} ${actions(each.actions, send)}</p>`)}
    <div class="sv-columns">${tables.map((content) => table(content.caption, content))}</div>
    ${footnotes.map((text) => html`<p class="sv-muted">${text}</p>`)}`;
}
