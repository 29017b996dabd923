// The top row: the next round's choices, the data in a line, and the Export menu.
import { html, nothing } from "lit-html";
import { keyed } from "lit-html/directives/keyed.js";
import { button, iconButton, popover, select, textBox, tickBox } from "../lib/controls.js";

/**
 * @typedef {import("../lib/controls.js").Option} Option
 * @typedef {{name: string, label: string, hint: string, value: string, options: Option[]}} Menu
 * @typedef {{name: string, label: string, hint: string, value: string | boolean}} Setting
 * @typedef {{kind: string, label: string, format: string, off: boolean, warning: string}} Export
 * @typedef {object} Props
 * @property {string} summary
 * @property {string} findHint
 * @property {boolean} first
 * @property {boolean} busy
 * @property {string | null} undo What the step that it takes back did, if there is one.
 * @property {string | null} redo
 * @property {Menu} direction
 * @property {Menu} size
 * @property {Setting[]} settings
 * @property {boolean | null} checks Null where there is no background to run them in.
 * @property {Export[]} exports
 * @property {string | null} refusal
 * @typedef {import("../lib/panel.js").Context<Props>} Context
 */

/** @param {Menu} menu @param {Context["send"]} send */
const menu = ({ name, label, hint, value, options }, send) =>
  select(label, options, value, (to) => send("change_setting", { name, value: to }), { hint });

/** @param {Context} context */
function settings({ props, send }) {
  const field = (/** @type {Setting} */ { name, label, hint, value }) => {
    const set = (/** @type {unknown} */ to) => send("change_setting", { name, value: to });
    if (typeof value === "boolean") return tickBox(label, value, set, hint);
    // A refused value comes back with a message, which puts the true one in its place.
    const box = keyed(props.refusal, textBox({ name: label, value }, set));
    return html`<label class="sv-field sv-setting" title=${hint}>${label}${box}</label>`;
  };
  const switchChecks = (/** @type {boolean} */ on) => send("switch_checks", { on });
  return html`<div class="sv-settings">
    <span class="sv-caption">For the next rounds</span>
    ${props.settings.map(field)}
    <span class="sv-caption">${menu(props.size, send)}</span>
    ${props.checks === null ? nothing : html`<span class="sv-whole">${tickBox("Check each subgroup in the background", props.checks, switchChecks)}</span>`}
  </div>`;
}

/** @param {Context} context @param {() => void} fold */
function exports({ props, send, local, redraw }, fold) {
  /** @param {string} intent @param {Record<string, string>} details */
  const choose = (intent, details) => {
    send(intent, details);
    fold();
  };
  /** One with a warning unfolds that first. @param {Export} item */
  const entry = ({ kind, label, format, off, warning }) => {
    const warned = local.get("warned") === kind;
    const save = () => {
      local.delete("warned");
      choose("download", { kind });
    };
    const warn = () => {
      local.set("warned", warned ? null : kind);
      redraw();
    };
    return html`<button class="sv-item" type="button" aria-disabled=${off} aria-expanded=${warning ? warned : nothing}
        @click=${() => off || (warning ? warn() : save())}>${label} <span class="sv-muted">${format}</span></button>
      ${warned ? html`<div class="sv-warning" role="alert">${warning}${button("Save it with the data", save)}</div>` : nothing}`;
  };
  return html`${props.exports.map(entry)}<button class="sv-item sv-apart" type="button" @click=${() => choose("open_tab", { tab: "keep" })}
    >Copy code or write files…</button>`;
}

/** @param {"undo" | "redo"} intent @param {string} name @param {Context} context */
function travel(intent, name, { props, send }) {
  const step = props[intent];
  const state = { off: step === null, hint: step ? `${name}: ${step}` : name };
  return iconButton(intent, name, () => send(intent), state);
}

/** @param {Context} context */
export function view(context) {
  const { props, send } = context;
  return html`<div class="sv-toolbar">
    ${button(props.first ? "Find a subgroup" : "Find next subgroup", () => send("find"), {
      primary: true,
      off: props.busy,
      hint: props.findHint,
    })}
    ${menu(props.direction, send)}
    ${popover("Settings", () => settings(context), context)}
    <span class="sv-group">
      ${travel("undo", "Undo", context)}${travel("redo", "Redo", context)}
    </span>
    <button class="sv-sizes" type="button" title="${props.summary}. Click to see how the data was read."
      @click=${() => send("open_tab", { tab: "data" })}><span>${props.summary}</span></button>
    ${popover("Export", (fold) => exports(context, fold), context)}
  </div>`;
}
