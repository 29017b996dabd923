// The open tab, unless it is Training. Python fills only that one.
import { html, nothing } from "lit-html";
import { explanation } from "../lib/controls.js";
import { evidence } from "../tabs/evidence.js";
import { keep } from "../tabs/keep.js";
import { members } from "../tabs/members.js";
import { path } from "../tabs/path.js";
import { prose } from "../tabs/prose.js";
import { risk } from "../tabs/risk.js";

/**
 * @typedef {{label: string | null, help: string}} Props
 * @typedef {{view: keyof typeof VIEWS} & Record<string, unknown>} Backdrop
 */

const VIEWS = { prose, members, evidence, keep, path, risk };

/** @param {import("../lib/panel.js").Context<Props, Backdrop>} context */
export function view(context) {
  const { props, backdrop } = context;
  if (!props.label) return nothing;
  return html`<div class="sv-drawer" role="tabpanel" aria-label=${props.label}>
      ${VIEWS[backdrop.view](/** @type {never} */ (backdrop), context)}</div>
    ${explanation(props.label, props.help)}`;
}
