// The top row: the data in a line, the next round's choices, and messages.
import { html, nothing } from "lit-html";
import { keyed } from "lit-html/directives/keyed.js";
import { button, iconButton, select, textBox, tickBox } from "./lib/controls.js";
import { panel } from "./lib/panel.js";

/**
 * @typedef {import("./lib/controls.js").Option} Option
 * @typedef {{name: string, label: string, hint: string, value: string, options: Option[]}} Menu
 * @typedef {{name: string, label: string, hint: string, value: string | boolean}} Setting
 * @typedef {object} Props
 * @property {string} summary
 * @property {number} notes
 * @property {string} findHint
 * @property {boolean} first
 * @property {boolean} busy
 * @property {boolean} canUndo
 * @property {boolean} canRedo
 * @property {Menu[]} menus
 * @property {Setting[]} settings
 * @property {string[]} banned
 * @property {string | null} within
 * @property {{text: string, error: boolean} | null} notice
 * @typedef {import("./lib/panel.js").Context<Props>} Context
 */

/** @param {Context} context */
function settings({ props, send }) {
  const field = (/** @type {Setting} */ { name, label, hint, value }) => {
    const set = (/** @type {unknown} */ to) => send("change_setting", { name, value: to });
    if (typeof value === "boolean") return tickBox(label, value, set, hint);
    // A refused value comes back with a message, which puts the true one in its place.
    const box = keyed(
      props.notice?.error && props.notice.text,
      textBox({ name: label, value }, set),
    );
    return html`<label class="sv-field" title=${hint}>${label}${box}</label>`;
  };
  return html`<div class="sv-row sv-settings" role="group" aria-label="Settings of the next round">
    ${props.settings.map(field)}
  </div>`;
}

/** @param {Context} context */
function limits({ props, send }) {
  if (!props.within && !props.banned.length) return nothing;
  const chip = (/** @type {string} */ text, /** @type {() => void} */ lift) =>
    html`<span class="sv-chip">${text}${iconButton("close", `Lift: ${text}`, lift)}</span>`;
  return html`<div class="sv-row"><span class="sv-muted">Next round:</span>
    ${props.within ? chip(`inside ${props.within}`, () => send("search_everywhere")) : nothing}
    ${props.banned.map((feature) => chip(`without ${feature}`, () => send("toggle_ban", { feature })))}
  </div>`;
}

/** @param {Context} context */
function notice({ props, send }) {
  if (!props.notice) return nothing;
  const { text, error } = props.notice;
  return html`<div class="sv-notice ${error ? "sv-error" : ""}" role=${error ? "alert" : "status"}>
    <span>${text}</span>${iconButton("close", "Dismiss", () => send("dismiss"))}
  </div>`;
}

/** @param {Context} context */
function view(context) {
  const { props, send, local, redraw } = context;
  const unfolded = local.get("settings") === true;
  const fold = () => {
    local.set("settings", !unfolded);
    redraw();
  };
  return html`<div class="sv-row sv-toolbar">
      ${button(props.first ? "Find a subgroup" : "Find next subgroup", () => send("find"), {
        primary: true,
        off: props.busy,
        hint: props.findHint,
      })}
      ${props.menus.map(({ name, label, hint, value, options }) =>
        select(label, options, value, (to) => send("change_setting", { name, value: to }), {
          hint,
        }),
      )}
      <button class="sv-button" type="button" aria-expanded=${unfolded} @click=${fold}>Settings</button>
      <span class="sv-group">
        ${iconButton("undo", "Undo", () => send("undo"), { off: !props.canUndo })}
        ${iconButton("redo", "Redo", () => send("redo"), { off: !props.canRedo })}
      </span>
      <span class="sv-summary">${props.summary}
        ${
          props.notes
            ? html`<button class="sv-link" type="button" @click=${() => send("open_tab", { tab: "data" })}
              >${props.notes} ${props.notes === 1 ? "note" : "notes"}</button>`
            : nothing
        }
      </span>
    </div>
    ${unfolded ? settings(context) : nothing}${limits(context)}${notice(context)}`;
}

export default panel(view);
