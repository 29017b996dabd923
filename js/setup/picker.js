// For explore() with no data: the examples, and a path.
import { html } from "lit-html";
import { button } from "../lib/controls.js";

/** @typedef {{examples: {name: string, about: string}[], path: string}} Picker */

/** @param {HTMLElement} el */
const typed = (el) => /** @type {HTMLInputElement} */ (el.querySelector(".sv-path input")).value;

/**
 * @param {Picker} picker
 * @param {string | undefined} chosen The title of the table that is open, if one is.
 * @param {string} busy
 * @param {import("../lib/panel.js").Context<unknown>} context
 */
export function picker({ examples, path }, chosen, busy, { send, el }) {
  // "Copy as path" in Windows puts it in quotes.
  const open = () => send("open_file", { path: typed(el).replace(/^[\s"]+|[\s"]+$/g, "") });
  // Not a form, as JupyterLab cancels the submission that Enter would cause.
  return html`<div class="sv-row sv-path">
      <label class="sv-field"><span class="sv-subtitle">Open a file</span>
        <input class="sv-text" spellcheck="false" autocomplete="off" .value=${path}
          placeholder="path: CSV, Excel, Parquet, Stata, SAS, SPSS, R or ARFF"
          @keydown=${(/** @type {KeyboardEvent} */ event) => event.key === "Enter" && open()}></label>
      ${button("Open", open)}
      <span class="sv-muted" role="status">${busy || "or pick an example:"}</span>
    </div>
    <div class="sv-examples ${chosen === undefined ? "" : "sv-brief"}" role="group" aria-label="Examples">
      ${examples.map(
        ({ name, about }) =>
          html`<button type="button" title=${about} aria-pressed=${name === chosen}
            @click=${() => send("open_example", { name })}><b>${name}</b><span>${about}</span></button>`,
      )}
    </div>`;
}
