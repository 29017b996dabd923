// A tab made of sentences and tables.
import { html } from "lit-html";
import { table } from "../lib/controls.js";

/** @typedef {{caption: string} & import("../lib/controls.js").TextTable} Table */

/** @param {{sentences: string[], tables: Table[]}} content */
export function prose({ sentences, tables }) {
  return html`${sentences.map((text) => html`<p>${text}</p>`)}
    <div class="sv-columns">${tables.map((content) => table(content.caption, content))}</div>`;
}
