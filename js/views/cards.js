// A row per subgroup. A click shows one, and its tick steers the next round away from it.
import { html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { repeat } from "lit-html/directives/repeat.js";
import { actions, badge, button, explanation, iconButton, progress } from "../lib/controls.js";
import { control } from "../lib/panel.js";
import { forest, forestTicks } from "./forest.js";
import { steering } from "./steering.js";

/**
 * @typedef {import("../lib/controls.js").Action} Action
 * @typedef {{short: string, long: string, tone: string}} Verdict
 * @typedef {{heading: string, reason: string, question: string, actions: Action[]}} Caution
 * @typedef {{text: string, error: boolean, actions: Action[]}} Notice
 * @typedef {object} Card
 * @property {number | null} number Null for a rule that is still being learned or edited.
 * @property {string} mark
 * @property {string} name
 * @property {boolean} named Whether a person has named it.
 * @property {string} colour
 * @property {string} rule
 * @property {string[]} reading The rule in readable names, in the pieces that a line may break between.
 * @property {import("./steering.js").Condition[]} conditions
 * @property {string} comparison Empty if it is with all the rest, and adjusted for no other row.
 * @property {string[]} remarks
 * @property {Caution[]} cautions
 * @property {string} size
 * @property {import("./forest.js").Ratio | null} ratio
 * @property {Verdict | null} verdict
 * @property {boolean} fragile
 * @property {boolean | null} [planned] Null for a rule that cannot have been.
 * @property {boolean} selected
 * @property {boolean} shown
 * @property {number | null} [progress] Of a search.
 * @property {Action[]} [actions] They stand in place of a verdict.
 * @typedef {object} Backdrop
 * @property {Card[]} cards
 * @property {import("./forest.js").Axis} axis
 * @typedef {object} Props
 * @property {Card | null} unkept It stands in for the card with its number, or else comes last.
 * @property {Action[]} limits
 * @property {Notice | null} notice
 * @property {(Notice & {key: number})[]} offers They stay until they are taken or dismissed.
 * @property {boolean} busy
 * @property {boolean} canCheck
 * @property {string} spoken
 * @typedef {import("../lib/panel.js").Context<Props, Backdrop>} Context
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
    const rule = `[data-number="${number}"] .sv-card-rule`;
    queueMicrotask(() => /** @type {HTMLElement} */ (el.querySelector(rule)).focus());
  };
  return html`<input class="sv-text sv-rename" aria-label="New name" .value=${name} @keydown=${key}
    @blur=${(/** @type {Event} */ event) => finish(event, true)}>`;
}

/** @param {Card} card @param {Context} context */
function rule(card, context) {
  const { name } = card;
  if (card.number !== null && context.local.get("renaming") === card.number)
    return nameBox(card, context);
  // The row on show says it among its remarks.
  const against = card.shown
    ? nothing
    : html`<span class="sv-piece sv-muted">${card.comparison}</span>`;
  return html`<button class="sv-card-rule" type="button" title=${card.rule} aria-current=${card.shown}
    aria-label="Show ${name}: ${card.rule}"
    ><span>${card.named ? html`<span class="sv-card-name">${name}</span>: ` : nothing}${card.reading.map((text) => html`<span class="sv-piece">${text}</span> `)}${against}</span></button>`;
}

/**
 * Sends for a button that is about to go, and must not take the keyboard's place with it.
 * @param {Context} context
 * @returns {import("../lib/panel.js").Send}
 */
const leaving = (context) => (intent, details) => {
  listIn(context).focus({ preventScroll: true });
  context.send(intent, details);
};

/** @param {Card} card @param {Context} context */
function verdict({ verdict, name, actions: offered, progress: done }, context) {
  const { send } = context;
  if (offered)
    return html`<span class="sv-running">${typeof done === "number" ? progress("Search", done) : nothing}
      ${actions(offered, leaving(context))}</span>`;
  if (!verdict) return html`<span></span>`;
  return html`<button class="sv-verdict sv-${verdict.tone}" type="button" title=${verdict.long}
    aria-description="Evidence for ${name}" @click=${() => send("open_tab", { tab: "evidence" })}
    >${verdict.short}</button>`;
}

/** @param {Card} card @param {Context} context */
function tools({ number, name }, context) {
  const { local, redraw, el } = context;
  const rename = () => {
    local.set("renaming", number);
    redraw();
    queueMicrotask(() => /** @type {HTMLInputElement} */ (el.querySelector(".sv-rename")).select());
  };
  const remove = () => leaving(context)("delete", { number });
  return html`<span class="sv-card-tools">
    ${iconButton("rename", `Rename ${name}`, rename)}${iconButton("close", `Delete ${name}`, remove)}
  </span>`;
}

/** @param {Card} card @param {Context} context */
function plannedBox({ number, name, planned }, { send }) {
  if (typeof planned !== "boolean") return nothing;
  const hint = `Tick only if you chose exactly this rule before you saw any outcome. It then has \
the ordinary test, and no correction.`;
  const mark = (/** @type {Event} */ event) =>
    send("mark_planned", { number, on: control(event).checked });
  return html`<label class="sv-field sv-planned" title=${hint}><input type="checkbox"
    aria-label="${name} was planned" .checked=${live(planned)} @change=${mark}>planned</label>`;
}

/** The second line of the row on show. @param {Card} card @param {Context} context */
function details(card, context) {
  const remarks = card.remarks.map(
    (text, place) =>
      html`<span class="sv-piece">${text}${place < card.remarks.length - 1 ? " ·" : ""}</span> `,
  );
  const kept = card !== context.props.unkept;
  const rivals = () => context.send("open_tab", { tab: "evidence" });
  return html`<div class="sv-card-details">
    ${kept ? steering(card, context.props.busy, context) : nothing}
    <span class="sv-remarks" title=${card.remarks.join(" · ")}>${remarks}</span>
    ${card.fragile ? html`<button class="sv-link" type="button" title="Resamples of the subjects often lead to other rules" @click=${rivals}>fragile rule</button>` : nothing}
    ${kept ? [plannedBox(card, context), tools(card, context)] : nothing}
  </div>`;
}

/** @param {Caution} caution @param {Card} card @param {Context} context */
function caution({ heading, reason, question, actions: answers }, { shown }, context) {
  return html`<div class="sv-caution" title=${reason}>
    <span><b>${heading}</b> ${shown ? reason : ""} <b class="sv-question">${question}</b></span>
    ${actions(answers, leaving(context))}</div>`;
}

/** @param {Card} card @param {Context} context */
function row(card, context) {
  const { number, name, ratio } = card;
  const { send, backdrop, props } = context;
  /** @param {MouseEvent} event */
  const click = (event) => {
    const own = "input, label, .sv-icon, .sv-link, .sv-button, .sv-menu";
    // A menu's item has left the page by now, but the event's path still has it.
    if (event.composedPath().some((each) => each instanceof Element && each.matches(own))) return;
    if (number !== null) send("pick", { number });
    else if (!card.shown) send("watch");
  };
  const tick = html`<input type="checkbox" aria-label="Steer away from ${name}"
    title="The next round looks beyond the ticked subgroups" .checked=${live(card.selected)}
    @change=${(/** @type {Event} */ event) => send("select", { number, on: control(event).checked })}>`;
  return html`<div class="sv-card ${card.shown ? "sv-shown" : ""} ${card === props.unkept ? "sv-unkept" : ""}"
    role="listitem" aria-label=${name} data-number=${number ?? nothing}
    style="--sv-group: ${card.colour}" @click=${click}>
    ${number === null ? html`<span></span>` : tick}${badge(card)}${rule(card, context)}
    <span class="sv-size">${card.size}</span>
    <span class="sv-ratio ${ratio?.optimistic ? "sv-optimistic" : ""}" title=${ratio?.hint ?? nothing}
      ><b>${ratio?.value}</b> <span class=${ratio?.value ? "sv-range-text" : ""}>${ratio?.interval}</span></span>
    ${forest(ratio, backdrop.axis)}${verdict(card, context)}
    ${card.shown ? details(card, context) : nothing}
    ${card.cautions.map((each) => caution(each, card, context))}
  </div>`;
}

/** @param {Context} context */
function header(context) {
  const { props, backdrop, help } = context;
  const hint = "Test each subgroup against chance, and see whether resamples find it again";
  return html`<div class="sv-cards-head">
    <span class="sv-first"><span class="sv-title" role="heading" aria-level="3">Subgroups</span>
      ${scrollButton(context, false)}${scrollButton(context, true)}</span>
    <span class="sv-size">Subjects</span><span title=${backdrop.axis.hint}>${backdrop.axis.title}</span>
    ${forestTicks(backdrop.axis)}
    <span class="sv-last">${props.canCheck ? button("Check now", () => leaving(context)("check_now"), { hint }) : "Verdict"}
      ${explanation("Subgroups", help)}</span>
  </div>`;
}

/** What stays in force for the next rounds. @param {Context} context */
function limits(context) {
  const chips = context.props.limits.map(
    ({ label, intent, details }) =>
      html`<span class="sv-chip" title="The next rounds search ${label}"><span>${label}</span
        >${iconButton("close", `Lift: ${label}`, () => leaving(context)(intent, details))}</span>`,
  );
  return chips.length ? html`<div class="sv-limits">Next rounds: ${chips}</div>` : nothing;
}

/** The answer to the last click comes first, as there may be no room for all. @param {Context} context */
function notices(context) {
  const { offers, notice } = context.props;
  const send = leaving(context);
  /** @param {Notice} content @param {() => void} dismiss */
  const line = ({ text, error, actions: offered }, dismiss) =>
    html`<div class="sv-notice ${error ? "sv-error" : ""}" role=${error ? "alert" : "status"}>
      <span>${text}</span>${actions(offered, send)}${iconButton("close", "Dismiss", dismiss)}
    </div>`;
  if (!notice && !offers.length) return nothing;
  return html`<div class="sv-notices">${notice ? line(notice, () => send("dismiss")) : nothing}
    ${offers.map((offer) => line(offer, () => send("dismiss_offer", { key: offer.key })))}</div>`;
}

/** @param {Context} context */
const listIn = ({ el }) => /** @type {HTMLElement} */ (el.querySelector(".sv-cards"));

const LEAST_IN_SIGHT = 18; // Pixels of a row, which is about one line.

/** Note how many rows lie out of sight, above and below. @param {Context} context */
function countHidden(context) {
  const list = listIn(context);
  const { top, bottom } = list.getBoundingClientRect();
  const rows = [...list.querySelectorAll(".sv-card")].map((row) => row.getBoundingClientRect());
  const hidden = [
    rows.filter((row) => row.bottom < top + LEAST_IN_SIGHT).length,
    rows.filter((row) => row.top > bottom - LEAST_IN_SIGHT).length,
  ];
  if (String(context.local.get("hidden")) === String(hidden)) return;
  context.local.set("hidden", hidden);
  context.redraw();
}

/** @param {Context} context @param {boolean} below */
function scrollButton(context, below) {
  const hidden = /** @type {number[]} */ (context.local.get("hidden") ?? []);
  const list = () => listIn(context);
  const scroll = () => list().scrollBy({ top: (below ? 0.7 : -0.7) * list().clientHeight });
  const text = `${hidden[Number(below)]} more ${below ? "below" : "above"}`;
  return hidden[Number(below)] ? button(text, scroll) : nothing;
}

/** @param {Context} context */
export function view(context) {
  const { unkept, spoken } = context.props;
  const kept = context.backdrop.cards.map((card) =>
    card.number === unkept?.number ? unkept : card,
  );
  return html`${limits(context)}${header(context)}
    <div class="sv-cards" role="list" aria-label="Subgroups" tabindex="-1" @scroll=${() => countHidden(context)}>
      ${repeat(
        unkept?.number === null ? [...kept, unkept] : kept,
        (card) => card.number,
        (card) => row(card, context),
      )}
    </div>
    ${notices(context)}
    <div class="sv-spoken" aria-live="polite">${spoken}</div>`;
}

/**
 * Bring a row that has just come on show into view, without scrolling the page.
 * @param {Context} context
 */
export function after(context) {
  const { props, backdrop, local, el } = context;
  const shown = [props.unkept, ...backdrop.cards].find((card) => card?.shown);
  const occasion = `${shown?.number} ${backdrop.cards.length} ${props.notice?.text} ${props.offers.length} ${props.limits.length}`;
  // Measuring makes the browser lay the page out, so a mere frame does not.
  if (!local.delete("resized") && local.get("shown") === occasion) return;
  if (!el.clientHeight) return;
  local.set("shown", occasion);
  const list = listIn(context);
  const line = list.querySelector(".sv-shown")?.getBoundingClientRect();
  const { top, bottom } = list.getBoundingClientRect();
  if (line) list.scrollTop += Math.min(Math.max(0, line.bottom - bottom), line.top - top);
  countHidden(context);
}
