// The searches that start from the rule on show. They stand right under it.
import { html, nothing } from "lit-html";
import { popover } from "../lib/controls.js";

/** @typedef {{feature: string, label: string, text: string, bounded?: boolean}} Condition */

/**
 * @param {{number: number | null, conditions: Condition[]}} card
 * @param {boolean} busy
 * @param {import("../lib/panel.js").Context<unknown>} context
 */
export function steering({ number, conditions }, busy, context) {
  const { send, el } = context;
  const hasThresholds = conditions.some((each) => each.bounded);
  /** @param {string} text @param {string} name @param {string} hint @param {string} intent @param {object} details */
  const link = (text, name, hint, intent, details = {}) =>
    html`<button class="sv-link" type="button" aria-label=${name} title=${hint} aria-disabled=${busy}
      @click=${() => busy || send(intent, { ...details })}>${text}</button>`;
  /** @param {string} label @param {string} caption @param {string} intent @param {"text" | "label"} words */
  const menu = (label, caption, intent, words) => {
    const item = (/** @type {Condition} */ condition, /** @type {() => void} */ fold) => {
      const choose = () => {
        send(intent, { feature: condition.feature });
        fold();
      };
      return html`<button class="sv-item" type="button" aria-disabled=${busy}
        aria-label="Search ${label} ${condition[words]}" @click=${() => busy || choose()}>${condition[words]}</button>`;
    };
    return popover(
      label,
      (fold) =>
        html`<span class="sv-caption">${caption}</span>${conditions.map((each) => item(each, fold))}`,
      context,
    );
  };
  // A menu belongs to the whole part, or the scrolling list would cut it off.
  /** @param {MouseEvent} event */
  const place = (event) => {
    const opener = /** @type {Element} */ (event.target).closest(".sv-chevron");
    if (!opener) return;
    const [own, whole] = [opener.getBoundingClientRect(), el.getBoundingClientRect()];
    el.style.setProperty("--sv-menu-top", `${own.bottom - whole.top + 2}px`);
    el.style.setProperty("--sv-menu-left", `${own.left - whole.left}px`);
  };
  return html`<span class="sv-steering" role="group" aria-label="Search again" @click=${place}>Search
    ${link("inside", "Search inside", "Look for a subgroup among these members", "search_inside", { number })}
    ${menu("beyond", "I knew this already:", "search_beyond", "text")}
    ${menu("without", "Search again without:", "search_without", "label")}
    ${link("from here", "Search from here", "Train again, starting from this rule's bounds", "train_from_shown")}
    ${hasThresholds ? html`·${link("round", "Round the thresholds", "Offer rounder thresholds, and say what they cost", "preview_rounder")}` : nothing}
  </span>`;
}
