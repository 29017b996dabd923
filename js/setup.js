// The set-up panel: which table, which outcome, design and features. After Start it folds to one line.
import { html, noChange, nothing } from "lit-html";
import { copyable } from "./lib/code.js";
import { button, select } from "./lib/controls.js";
import { panel } from "./lib/panel.js";
import { design } from "./setup/design.js";
import { features } from "./setup/features.js";
import { notice } from "./setup/notice.js";
import { named, outcome } from "./setup/outcome.js";
import { picker } from "./setup/picker.js";
import { preview } from "./setup/preview.js";

/**
 * @typedef {object} Form
 * @property {string} title
 * @property {string} shape
 * @property {string | null} sheet
 * @property {string[]} sheets
 * @property {import("./setup/outcome.js").Outcome} outcome
 * @property {import("./setup/design.js").Design} design
 * @property {number | null} holdout
 * @property {import("./setup/preview.js").Preview | null} preview
 * @property {import("./setup/features.js").Features} features
 * @property {string} problem What stands in the way of starting.
 * @property {import("./setup/notice.js").Answer[]} remedies
 * @property {string} call
 * @typedef {object} Props
 * @property {boolean} editing
 * @property {import("./setup/picker.js").Picker | null} picker
 * @property {Form | null} form
 * @property {string} warning Why starting would spoil a holdout.
 * @property {string} filter
 * @property {string} error
 * @property {string} busy
 * @typedef {import("./lib/panel.js").Context<Props>} Context
 */

const HOLDOUT = `Seal some subjects, chosen at random, until you press Reveal. They then give each \
subgroup a test that the search cannot have flattered.`;
const GO_ON = [{ text: "Start anyway", intent: "start", details: { warned: true } }];

/** @param {number | null} share @param {Context["send"]} send */
function holdoutMenu(share, send) {
  const shares = [...new Set([0, 0.2, 0.3, 0.5, share ?? 0])].sort();
  const options = shares.map((each) => ({
    value: String(each),
    label: each ? `${Math.round(100 * each)}% for a final test` : "nobody",
  }));
  const choose = (/** @type {string} */ to) => send("set_holdout", { share: Number(to) });
  return select("Hold out", options, String(share ?? 0), choose, { hint: HOLDOUT });
}

/** @param {Form} form @param {Context} context */
function topRow(
  { title, shape, sheet, sheets, problem, holdout },
  { props: { editing, busy }, send },
) {
  const open = (/** @type {string} */ to) => send("open_sheet", { sheet: to });
  // One button serves both ways, so that it keeps the keyboard's focus.
  return html`<div class="sv-row">
    ${button(editing ? "Start" : "Change set-up", () => send(editing ? "start" : "edit"), {
      primary: editing,
      off: Boolean(problem),
      hint: problem || undefined,
    })}
    <span class="sv-subtitle sv-source">${title}</span><span class="sv-muted">${shape}</span>
    ${editing && sheet !== null ? select("Table", named(sheets), sheet, open) : nothing}
    <span class="sv-summary" role="status">${busy}</span>
    ${editing ? holdoutMenu(holdout, send) : nothing}
  </div>`;
}

/** @param {Form} form @param {Context} context */
function questions(form, context) {
  const { props, send } = context;
  return html`${form.problem ? notice({ text: form.problem, answers: form.remedies }, send, { caution: true, role: "alert" }) : nothing}
    ${props.warning ? notice({ text: props.warning, answers: GO_ON }, send, { caution: true, role: "alert" }) : nothing}
    <div class="sv-grid">
      <div>${outcome(form.outcome, form.preview?.alerts ?? [], send)}</div>
      <div>${preview(form.preview)}</div>
    </div>
    <div class="sv-setup-part">${design(form.design, context)}</div>
    ${form.features.total ? html`<div class="sv-setup-part sv-yields">${features(form.features, props.filter, send)}</div>` : nothing}
    ${form.call ? html`<div class="sv-call">${copyable(form.call, "Copy as call", "The equivalent call", context)}</div>` : nothing}`;
}

/** @param {Context} context */
function view(context) {
  const { editing, form, error, busy, picker: choices } = context.props;
  // While Python is busy, the form is still the old one, and would undo what has just been ticked.
  return html`<div class="sv-setup" role="group" aria-label="Set-up" aria-busy=${Boolean(busy)}>
    ${editing && choices ? picker(choices, form?.title, form ? "" : busy, context) : nothing}
    ${error ? html`<div class="sv-notice sv-error" role="alert">${error}</div>` : nothing}
    ${form ? topRow(form, context) : nothing}
    ${editing && form ? (busy ? noChange : questions(form, context)) : nothing}
  </div>`;
}

export default panel(view);
