// The tabs under the cards. All are folded until asked for, and Python fills only the open one.
import { html, nothing } from "lit-html";
import { explanation } from "./lib/controls.js";
import { panel } from "./lib/panel.js";
import { compare } from "./tabs/compare.js";
import { keep } from "./tabs/keep.js";
import { prose } from "./tabs/prose.js";
import { validate } from "./tabs/validate.js";

/**
 * @typedef {object} Props
 * @property {{name: string, label: string}[]} tabs
 * @property {{name: string, label: string, help: string} | null} open
 * @typedef {{view: keyof typeof VIEWS} & Record<string, unknown>} Backdrop
 * @typedef {import("./lib/panel.js").Context<Props, Backdrop>} Context
 */

const VIEWS = { prose, compare, validate, keep };

/** @param {Context} context */
function view(context) {
  const { props, backdrop, send } = context;
  const { open } = props;
  const tab = (/** @type {Props["tabs"][0]} */ { name, label }) =>
    html`<button class="sv-tab" type="button" data-tab=${name} aria-expanded=${name === open?.name}
      @click=${() => send("open_tab", { tab: name === open?.name ? null : name })}>${label}</button>`;
  return html`<div class="sv-tabs" role="group" aria-label="More">
      ${props.tabs.map(tab)}${open ? explanation(open.label, open.help) : nothing}
    </div>
    ${
      open
        ? html`<div class="sv-drawer" role="region" aria-label=${open.label}>
          ${VIEWS[backdrop.view](/** @type {never} */ (backdrop), context)}</div>`
        : nothing
    }`;
}

/**
 * A tab can be opened from the top of the widget, far from where it unfolds.
 * @param {Context} context
 */
function bringIntoView({ props, local, el }) {
  const name = props.open?.name;
  if (name && local.has("tab") && local.get("tab") !== name)
    el.scrollIntoView({ block: "nearest" });
  local.set("tab", name);
}

export default panel(view, bringIntoView);
