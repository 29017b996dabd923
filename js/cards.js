// One card per subgroup. A ticked card is one that the next round steers away from.
import { html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { repeat } from "lit-html/directives/repeat.js";
import { badge, heading, iconButton } from "./lib/controls.js";
import { control, panel } from "./lib/panel.js";

/**
 * @typedef {object} Card
 * @property {number | null} number Null for a rule that is still being learned or edited.
 * @property {string} mark
 * @property {string} name
 * @property {string} colour
 * @property {string} rule
 * @property {string[]} tags
 * @property {[string, string][]} facts
 * @property {string} caveat
 * @property {string} origin
 * @property {string[]} verdicts
 * @property {boolean} selected
 * @property {boolean} shown
 * @typedef {{cards: Card[], hint: string, spoken: string}} Props
 * @typedef {import("./lib/panel.js").Context<Props>} Context
 */

/** @param {Card} card @param {Context} context */
function nameBox({ number, name }, { send, local, redraw, el }) {
  /** @param {Event} event @param {boolean} keep */
  const finish = (event, keep) => {
    if (!local.delete("renaming")) return;
    if (keep && control(event).value !== name)
      send("rename", { number, name: control(event).value });
    redraw();
  };
  /** @param {KeyboardEvent} event */
  const key = (event) => {
    if (event.key !== "Enter" && event.key !== "Escape") return;
    event.preventDefault();
    event.stopPropagation();
    finish(event, event.key === "Enter");
    /** @type {HTMLElement} */ (
      el.querySelector(`[data-number="${number}"] .sv-card-rule`)
    ).focus();
  };
  return html`<input class="sv-text sv-rename" aria-label="New name" .value=${name} @keydown=${key}
    @blur=${(/** @type {Event} */ event) => finish(event, true)}>`;
}

/** @param {Card} card @param {Context} context */
function header(card, context) {
  const { number, name } = card;
  const { send, local, redraw, el } = context;
  const title = html`<span class="sv-card-name" title=${name}>${name}</span>
    ${card.tags.map((tag) => html`<span class="sv-tag">${tag}</span>`)}`;
  if (number === null) return html`${badge(card)}${title}`;
  const rename = () => {
    local.set("renaming", number);
    redraw();
    queueMicrotask(() => /** @type {HTMLInputElement} */ (el.querySelector(".sv-rename")).select());
  };
  const remove = () => {
    // The button is about to go, and must not take the keyboard's place with it.
    /** @type {HTMLElement} */ (el.querySelector(".sv-cards")).focus({ preventScroll: true });
    send("delete", { number });
  };
  return html`<input type="checkbox" aria-label="Steer away from ${name}"
      title="Steer the next round away from this subgroup" .checked=${live(card.selected)}
      @change=${(/** @type {Event} */ event) => send("select", { number, on: control(event).checked })}>
    ${badge(card)}${local.get("renaming") === number ? nameBox(card, context) : title}
    <span class="sv-card-tools">
      ${iconButton("rename", `Rename ${name}`, rename)}
      ${iconButton("close", `Delete ${name}`, remove)}
    </span>`;
}

/** @param {Card} card @param {Context} context */
function cardView(card, context) {
  const { number } = card;
  /** @param {MouseEvent} event */
  const click = (event) => {
    const onControl = /** @type {Element} */ (event.target).closest("input, .sv-icon");
    if (number !== null && !onControl) context.send("pick", { number });
  };
  return html`<div class="sv-card ${card.shown ? "sv-shown" : ""} ${number === null ? "sv-unkept" : ""}"
    role="listitem" aria-label=${card.name} data-number=${number ?? nothing}
    style="--sv-group: ${card.colour}" @click=${click}>
    <div class="sv-card-header">${header(card, context)}</div>
    <button class="sv-card-rule" type="button" title=${card.rule} aria-current=${card.shown}
      aria-label="Show ${card.name}: ${card.rule}"><span>${card.rule}</span></button>
    <dl>${card.facts.map(([label, value]) => html`<dt>${label}</dt><dd>${value}</dd>`)}</dl>
    <div class="sv-caveat">${card.caveat}</div>
    <div class="sv-origin">${card.origin}</div>
    ${card.verdicts.map((text) => html`<div class="sv-verdict">${text}</div>`)}
  </div>`;
}

/** @param {Context} context */
function view(context) {
  const { props, help } = context;
  return html`${heading("Subgroups", help, html`<span class="sv-hint">${props.hint}</span>`)}
    <div class="sv-cards" role="list" aria-label="Subgroups" tabindex="-1">
      ${repeat(
        props.cards,
        (card) => card.number,
        (card) => cardView(card, context),
      )}
    </div>
    <div class="sv-spoken" aria-live="polite">${props.spoken}</div>`;
}

export default panel(view);
