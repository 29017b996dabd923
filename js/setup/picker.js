// For explore() with no data: the examples, and a path.
import { html } from "lit-html";

/** @typedef {{examples: {name: string, about: string}[], path: string}} Picker */

/**
 * @param {Picker} picker
 * @param {string | undefined} chosen The title of the table that is open, if one is.
 * @param {string} busy
 * @param {import("../lib/panel.js").Send} send
 */
export function picker({ examples, path }, chosen, busy, send) {
  /** @param {SubmitEvent} event */
  const open = (event) => {
    event.preventDefault();
    const typed = new FormData(/** @type {HTMLFormElement} */ (event.target)).get("path");
    // "Copy as path" in Windows puts it in quotes.
    send("open_file", { path: String(typed).replace(/^[\s"]+|[\s"]+$/g, "") });
  };
  return html`<form class="sv-row sv-path" @submit=${open}>
      <label class="sv-field"><span class="sv-subtitle">Open a file</span>
        <input class="sv-text" name="path" required spellcheck="false" autocomplete="off" .value=${path}
          placeholder="path of a CSV, Excel, Parquet, Stata or SAS file"></label>
      <button class="sv-button">Open</button>
      <span class="sv-muted" role="status">${busy || "or pick an example:"}</span>
    </form>
    <div class="sv-examples ${chosen === undefined ? "" : "sv-brief"}" role="group" aria-label="Examples">
      ${examples.map(
        ({ name, about }) =>
          html`<button type="button" title=${about} aria-pressed=${name === chosen}
            @click=${() => send("open_example", { name })}><b>${name}</b><span>${about}</span></button>`,
      )}
    </div>`;
}
