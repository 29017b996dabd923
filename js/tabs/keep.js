// Leave with something: the code, the model, a report, the members.
import { html, nothing } from "lit-html";
import { copyable } from "../lib/code.js";
import { button } from "../lib/controls.js";

/**
 * @typedef {object} File
 * @property {string} kind
 * @property {string} action
 * @property {string} path
 * @property {string} status
 * @property {boolean} clash Whether the file exists, and the user has yet to agree to replace it.
 * @typedef {import("../lib/panel.js").Context<unknown>} Context
 */

/** @param {File} file @param {Context} context */
function fileRow({ kind, action, path, status, clash }, { send, el }) {
  const typed = () => /** @type {HTMLInputElement} */ (el.querySelector(`[name=${kind}]`)).value;
  const write = () => send("write_file", { kind, path: typed() });
  const replace = () => send("write_file", { kind, path, replace: true });
  return html`<div class="sv-row sv-file">
    ${button(action, write)}
    <input class="sv-text" name=${kind} aria-label="File for: ${action}" spellcheck="false" .value=${path}
      @keydown=${(/** @type {KeyboardEvent} */ event) => event.key === "Enter" && write()}>
    <span role="status">${status}</span>
    ${clash ? button("Replace it", replace) : nothing}
  </div>`;
}

/**
 * @param {{code: string, files: File[]}} content
 * @param {Context} context
 */
export function keep({ code, files }, context) {
  return html`${files.map((file) => fileRow(file, context))}
    ${copyable(code, "Copy as code", "Python that reproduces the subgroups", context)}`;
}
