// A block of code with a button that copies it.
import { html } from "lit-html";
import { button } from "./controls.js";

/** @typedef {Pick<import("./panel.js").Context<unknown>, "el" | "local" | "redraw">} Context */

/** @param {string} code @param {Context} context */
async function copy(code, { el, local, redraw }) {
  try {
    await navigator.clipboard.writeText(code);
    local.set("copied", [code, "Copied."]);
  } catch {
    // Browsers keep the clipboard from pages that are served over plain HTTP.
    getSelection()?.selectAllChildren(/** @type {Node} */ (el.querySelector(".sv-code")));
    local.set("copied", [code, "The code is selected: press Ctrl+C or ⌘C."]);
  }
  redraw();
}

/**
 * @param {string} code
 * @param {string} label The button's.
 * @param {string} description What the code is, for screen readers.
 * @param {Context} context
 */
export function copyable(code, label, description, context) {
  const [copied, message] = /** @type {string[]} */ (context.local.get("copied") ?? []);
  return html`<div class="sv-row sv-file">
      ${button(label, () => copy(code, context))}
      <span role="status">${copied === code ? message : ""}</span>
    </div>
    <pre class="sv-code" tabindex="0" aria-label=${description}>${code}</pre>`;
}
