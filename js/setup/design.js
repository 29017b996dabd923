// What most tables do not need. It stays folded unless something is chosen or suggested.
import { html, nothing } from "lit-html";
import { iconButton, select, textBox } from "../lib/controls.js";
import { notice } from "./notice.js";
import { named } from "./outcome.js";

/**
 * @typedef {{chosen: string, names: string[]}} Menu
 * @typedef {"entry" | "treatment" | "weights" | "cluster" | "counts" | "subject" | "measured_at"} Role
 * @typedef {object} Design
 * @property {Record<string, string>} titles By option.
 * @property {Record<Role, Menu>} menus
 * @property {string[]} adjusted
 * @property {string[]} adjustable
 * @property {string[]} competing
 * @property {string[]} endings The event column's values that are not the event.
 * @property {string[]} arms
 * @property {string[]} control
 * @property {string[]} treated
 * @property {string} landmark
 * @property {string[]} where
 * @property {import("./notice.js").Notice[]} suggestions
 * @typedef {(changes: Record<string, unknown>) => void} Change
 */

const HINTS = {
  adjust_for: "Look for what these columns do not explain already, such as age.",
  entry: "When a subject came under observation, if that was after time 0 (left truncation).",
  competing: "Values of the event column that rule the event out, such as another cause of death.",
  treatment: "Each subject's arm. The search then asks who responds unusually to the treatment.",
  weights: "Sampling or propensity weights, for the search, the curves and the effects.",
  cluster: "What subjects share who are not independent, such as a family or a matched set.",
  counts: "How many subjects each row stands for.",
  subject: "Rows with the same id become one subject.",
  measured_at: "With a row per visit: when it was measured. Nothing after the landmark is used.",
  landmark: "Start the clock at this time, among those still followed. It avoids immortal time.",
};
const UNCHOSEN = "optional: adjustment, treatment, competing events, weights, clusters, visits";

/** @param {Design} design */
function inWords({ adjusted, competing, menus, landmark, where }) {
  /** @type {(role: Role, words: string) => string} */
  const by = (role, words) => menus[role].chosen && `${words} ${menus[role].chosen}`;
  const parts = [
    adjusted.length && `adjusted for ${adjusted.join(", ")}`,
    menus.entry.chosen && "delayed entry",
    competing.length && "competing events",
    by("treatment", "treatment by"),
    by("weights", "weighted by"),
    by("cluster", "clustered by"),
    by("counts", "counted by"),
    by("subject", "one row per"),
    by("measured_at", "measured at"),
    landmark && `landmark at ${landmark}`,
    ...where,
  ];
  return parts.filter(Boolean).join("; ");
}

/** @param {string} text @param {() => void} remove */
const chip = (text, remove) =>
  html`<span class="sv-chosen"><span>${text}</span>${iconButton("close", `Remove ${text}`, remove)}</span>`;

/** @param {Design} design @param {Change} change */
function fields(design, change) {
  const { titles, menus } = design;
  /** @type {(role: Role, blank: string) => unknown} */
  const column = (role, blank) => {
    const { names, chosen } = menus[role];
    const choose = (/** @type {string} */ to) => change({ [role]: to });
    return select(titles[role], named(names, blank), chosen, choose, { hint: HINTS[role] });
  };
  /** @type {(option: "adjust_for" | "competing", chosen: string[], all: string[]) => unknown} */
  const several = (option, chosen, all) => {
    const rest = named(
      all.filter((name) => !chosen.includes(name)),
      chosen.length ? "add…" : "none",
    );
    const add = (/** @type {string} */ name) => change({ [option]: [...chosen, name] });
    const without = (/** @type {string} */ name) => chosen.filter((each) => each !== name);
    return html`<div class="sv-several">
      ${select(titles[option], rest, "", add, { hint: HINTS[option] })}
      ${chosen.map((name) => chip(name, () => change({ [option]: without(name) })))}
    </div>`;
  };
  const arm = (/** @type {"control" | "treated"} */ option) => {
    const chosen = design[option].join(" or ");
    const names = [...new Set([...design.arms, chosen])].filter(Boolean);
    const options = named(names, chosen ? undefined : "choose…");
    return select(titles[option], options, chosen, (to) => change({ [option]: to }));
  };
  const box = { name: titles.landmark, value: design.landmark, hint: "time 0" };
  return html`<div class="sv-design-fields">
    <div>${several("adjust_for", design.adjusted, design.adjustable)}
      ${several("competing", design.competing, design.endings)}${column("entry", "all at time 0")}
      ${column("cluster", "none")}</div>
    <div>${column("treatment", "none")}
      ${menus.treatment.chosen ? [arm("control"), arm("treated")] : nothing}
      ${column("weights", "none")}</div>
    <div>${column("counts", "one")}${column("subject", "one row each")}
      ${menus.subject.chosen || menus.measured_at.chosen ? column("measured_at", "all at time 0") : nothing}
      <label class="sv-field" title=${HINTS.landmark}>${titles.landmark}
        ${textBox(box, (to) => change({ landmark: to.trim() }))}</label>
      ${design.where.length ? html`<div class="sv-several">${chip(design.where.join(", "), () => change({ where: null }))}</div>` : nothing}</div>
  </div>`;
}

/** @param {Design} design @param {import("../lib/panel.js").Context<unknown>} context */
export function design(design, { send, local, redraw }) {
  /** @type {import("../lib/panel.js").Send} */
  const sendAndOpen = (intent, details) => {
    local.set("design", true);
    send(intent, details);
  };
  const chosen = inWords(design);
  const open = Boolean(local.get("design") ?? chosen);
  const fold = () => {
    local.set("design", !open);
    redraw();
  };
  return html`<button type="button" class="sv-fold" aria-expanded=${open} @click=${fold}>
      <span class="sv-title">Study design</span>
      <span class="sv-muted">${chosen || UNCHOSEN}</span>
    </button>
    <div class="sv-design">
      ${design.suggestions.map((each) => notice(each, sendAndOpen))}
      ${open ? fields(design, (changes) => sendAndOpen("set_design", changes)) : nothing}
    </div>`;
}
