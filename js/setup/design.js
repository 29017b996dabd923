// What most tables do not need. It stays folded unless something is chosen or suggested.
import { html, nothing } from "lit-html";
import { button, iconButton, select } from "../lib/controls.js";
import { named } from "./outcome.js";

/**
 * @typedef {{chosen: string, names: string[]}} Menu
 * @typedef {{question: string, answers: {text: string, changes: Record<string, unknown>}[]}} Suggestion
 * @typedef {object} Design
 * @property {string[]} adjusted
 * @property {string[]} adjustable
 * @property {Menu} entry
 * @property {string[]} competing
 * @property {string[]} endings The event column's values that are not the event.
 * @property {Menu} treatment
 * @property {string[]} arms
 * @property {string[]} control
 * @property {string[]} treated
 * @property {Menu} subject
 * @property {string[]} where
 * @property {Suggestion[]} suggestions
 * @typedef {(changes: Record<string, unknown>) => void} Change
 */

const HINTS = {
  adjust_for: "Look for what these columns do not explain already, such as age.",
  entry: "When a subject came under observation, if that was after time 0.",
  competing: "Values of the event column that rule the event out, such as another cause of death.",
  treatment: "A randomised arm. The search then asks who responds unusually to the treatment.",
  subject: "Rows with the same id become one subject.",
};

/** @param {Design} design */
function inWords({ adjusted, entry, competing, treatment, subject, where }) {
  const parts = [
    adjusted.length && `adjusted for ${adjusted.join(", ")}`,
    entry.chosen && "delayed entry",
    competing.length && "competing events",
    treatment.chosen && `treatment by ${treatment.chosen}`,
    subject.chosen && `one row per ${subject.chosen}`,
    ...where,
  ];
  return parts.filter(Boolean).join("; ");
}

/** @param {string} text @param {() => void} remove */
const chip = (text, remove) =>
  html`<span class="sv-chosen"><span>${text}</span>${iconButton("close", `Remove ${text}`, remove)}</span>`;

/** @param {Design} design @param {Change} change */
function fields(design, change) {
  /** @type {(label: string, option: "entry" | "treatment" | "subject", blank: string) => unknown} */
  const column = (label, option, blank) => {
    const { names, chosen } = design[option];
    const hint = HINTS[option];
    return select(label, named(names, blank), chosen, (to) => change({ [option]: to }), { hint });
  };
  /** @type {(label: string, option: "adjust_for" | "competing", chosen: string[], all: string[]) => unknown} */
  const several = (label, option, chosen, all) => {
    const rest = named(
      all.filter((name) => !chosen.includes(name)),
      chosen.length ? "add…" : "none",
    );
    const add = (/** @type {string} */ name) => change({ [option]: [...chosen, name] });
    const without = (/** @type {string} */ name) => chosen.filter((each) => each !== name);
    return html`<div class="sv-several">
      ${select(label, rest, "", add, { hint: HINTS[option] })}
      ${chosen.map((name) => chip(name, () => change({ [option]: without(name) })))}
    </div>`;
  };
  /** @type {(label: string, option: "control" | "treated") => unknown} */
  const arm = (label, option) => {
    const chosen = design[option].join(" or ");
    const names = [...new Set([...design.arms, chosen])].filter(Boolean);
    const options = named(names, chosen ? undefined : "choose…");
    return select(label, options, chosen, (to) => change({ [option]: to }));
  };
  return html`<div class="sv-design-fields">
    <div>${several("Adjust for", "adjust_for", design.adjusted, design.adjustable)}
      ${several("Competing", "competing", design.competing, design.endings)}</div>
    <div>${column("Treatment", "treatment", "none")}
      ${design.treatment.chosen ? [arm("Control", "control"), arm("Treated", "treated")] : nothing}</div>
    <div>${column("Entry", "entry", "all at time 0")}${column("Subject id", "subject", "one row each")}
      ${design.where.length ? html`<div class="sv-several">${chip(design.where.join(", "), () => change({ where: null }))}</div>` : nothing}</div>
  </div>`;
}

/** @param {Suggestion} suggestion @param {Change} change */
const suggested = ({ question, answers }, change) =>
  html`<div class="sv-notice sv-suggestion"><span>${question}</span>
    ${answers.map(({ text, changes }) => button(text, () => change(changes)))}</div>`;

/** @param {Design} design @param {import("../lib/panel.js").Context<unknown>} context */
export function design(design, { send, local, redraw }) {
  /** @type {Change} */
  const change = (changes) => {
    local.set("design", true);
    send("set_design", changes);
  };
  const chosen = inWords(design);
  const open = Boolean(local.get("design") ?? chosen);
  const fold = () => {
    local.set("design", !open);
    redraw();
  };
  return html`<button type="button" class="sv-fold" aria-expanded=${open} @click=${fold}>
      <span class="sv-title">Study design</span>
      <span class="sv-muted">${chosen || "optional: adjustment, treatment, delayed entry, competing events, repeated rows"}</span>
    </button>
    <div class="sv-design">
      ${design.suggestions.map((each) => suggested(each, change))}
      ${open ? fields(design, change) : nothing}
    </div>`;
}
