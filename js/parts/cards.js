// A row per subgroup. A click shows one, and its tick steers the next round away from it.
import { html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { repeat } from "lit-html/directives/repeat.js";
import { badge, button, explanation, iconButton, progress } from "../lib/controls.js";
import { control } from "../lib/panel.js";
import { forest, forestTicks } from "./forest.js";

/**
 * @typedef {{short: string, long: string, tone: string}} Verdict
 * @typedef {object} Card
 * @property {number | null} number Null for a rule that is still being learned or edited.
 * @property {string} mark
 * @property {string} name
 * @property {boolean} named Whether a person has named it.
 * @property {string} colour
 * @property {string} rule
 * @property {string[]} reading The rule in readable names, in the pieces that a line may break between.
 * @property {string[]} remarks
 * @property {{feature: string | null, text: string} | null} doubt A warning, and the feature it is about.
 * @property {string} size
 * @property {string} events
 * @property {import("./forest.js").Ratio | null} ratio
 * @property {Verdict[]} verdicts
 * @property {boolean} selected
 * @property {boolean} shown
 * @property {number | null} [progress] Of a search.
 * @property {boolean} [canStop]
 * @typedef {object} Backdrop
 * @property {Card[]} cards
 * @property {import("./forest.js").Axis} axis
 * @typedef {object} Props
 * @property {Card | null} unkept It stands in for the card with its number, or else comes last.
 * @property {{text: string, intent: string, details: Record<string, unknown>}[]} limits
 * @property {{text: string, error: boolean} | null} notice
 * @property {string} hint
 * @property {string} checking
 * @property {boolean} canCheck
 * @property {string} spoken
 * @typedef {import("../lib/panel.js").Context<Props, Backdrop>} Context
 */

// A rule with more letters needs smaller ones, and every inch of both lines.
const LONG_RULE = 84;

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
function words(card, context) {
  const { name, doubt } = card;
  if (card.number !== null && context.local.get("renaming") === card.number)
    return nameBox(card, context);
  const remarks = card.remarks.join(" · ");
  const avoid = () =>
    context.send("search_without", { number: card.number, feature: doubt?.feature });
  const explain = () => {
    context.send("pick", { number: card.number });
    context.send("open_tab", { tab: "effects" });
  };
  const link = (/** @type {string} */ text, /** @type {() => void} */ act) =>
    html`<button class="sv-link" type="button" @click=${act}>${text}</button>`;
  return html`<div class="sv-card-words">
    <button class="sv-card-rule ${card.reading.join(" ").length > LONG_RULE ? "sv-long" : ""}" type="button" title=${card.rule} aria-current=${card.shown}
      aria-label="Show ${name}: ${card.rule}"
      ><span>${card.named ? html`<span class="sv-card-name">${name}</span>: ` : nothing}${card.reading.map((text) => html`<span class="sv-piece">${text}</span> `)}</span></button>
    ${
      doubt
        ? html`<div class="sv-doubt"><span title=${doubt.text}>${doubt.text}</span>
          ${doubt.feature === null ? link("Details", explain) : link("Search without it", avoid)}</div>`
        : html`<div class="sv-remarks" title=${remarks}>${remarks}</div>`
    }
  </div>`;
}

/** @param {Card} card @param {Context} context */
function evidence({ verdicts, name, canStop, progress: done }, { send }) {
  if (canStop)
    return html`<span class="sv-running">${typeof done === "number" ? progress("Search", done) : nothing}
      ${button("Stop", () => send("stop"), { hint: "Drop this round" })}</span>`;
  if (!verdicts.length) return html`<span></span>`;
  return html`<button class="sv-verdicts" type="button" aria-description="Evidence for ${name}"
    @click=${() => send("open_tab", { tab: "evidence" })}>${verdicts.map(
      ({ short, long, tone }) =>
        html`<span class="sv-verdict sv-${tone}" title=${long}>${short}</span> `,
    )}</button>`;
}

/** @param {Card} card @param {Context} context */
function tools({ number, name }, { send, local, redraw, el }) {
  if (number === null) return nothing;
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
  return html`<span class="sv-card-tools">
    ${iconButton("rename", `Rename ${name}`, rename)}${iconButton("close", `Delete ${name}`, remove)}
  </span>`;
}

/** @param {Card} card @param {Context} context */
function row(card, context) {
  const { number, name, ratio } = card;
  const { send, backdrop, props } = context;
  /** @param {MouseEvent} event */
  const click = (event) => {
    if (/** @type {Element} */ (event.target).closest("input, .sv-icon, .sv-link, .sv-button"))
      return;
    if (number !== null) send("pick", { number });
    else if (!card.shown) send("watch");
  };
  const tick = html`<input type="checkbox" aria-label="Steer away from ${name}"
    title="The next round looks beyond the ticked subgroups" .checked=${live(card.selected)}
    @change=${(/** @type {Event} */ event) => send("select", { number, on: control(event).checked })}>`;
  return html`<div class="sv-card ${card.shown ? "sv-shown" : ""} ${card === props.unkept ? "sv-unkept" : ""}"
    role="listitem" aria-label=${name} data-number=${number ?? nothing}
    style="--sv-group: ${card.colour}" @click=${click}>
    ${number === null ? html`<span></span>` : tick}${badge(card)}${words(card, context)}
    <span class="sv-figures sv-size"><b>${card.size}</b><span>${card.events}</span></span>
    <span class="sv-figures" title=${ratio?.hint ?? nothing}
      ><span><b>${ratio?.value}</b> <span class=${ratio?.value ? "sv-range-text" : ""}>${ratio?.interval}</span></span><span>${ratio?.basis}</span></span>
    ${forest(ratio, backdrop.axis)}${evidence(card, context)}${tools(card, context)}
  </div>`;
}

/** @param {Context} context */
function header({ props, backdrop, send, help }) {
  const chips = props.limits.map(
    ({ text, intent, details }) =>
      html`<span class="sv-chip" title="The next rounds search ${text}"><span>${text}</span
        >${iconButton("close", `Lift: ${text}`, () => send(intent, details))}</span>`,
  );
  const hint = "Test each subgroup against chance, and see whether resamples find it again";
  return html`<div class="sv-cards-head">
    <span class="sv-limits"><span class="sv-title" role="heading" aria-level="3">Subgroups</span>
      ${backdrop.axis.overall === null ? nothing : html`<span class="sv-muted">exploratory</span>`}${chips}</span>
    <span class="sv-size">Members</span><span title=${backdrop.axis.hint}>${backdrop.axis.title}</span>
    ${forestTicks(backdrop.axis)}
    <span>${props.canCheck ? button("Check now", () => send("check_now"), { hint }) : props.checking || "Evidence"}</span>
    ${explanation("Subgroups", help)}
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
export function view(context) {
  const { unkept, hint, spoken } = context.props;
  const kept = context.backdrop.cards.map((card) =>
    card.number === unkept?.number ? unkept : card,
  );
  return html`${header(context)}
    <div class="sv-cards" role="list" aria-label="Subgroups" tabindex="-1">
      ${repeat(
        unkept?.number === null ? [...kept, unkept] : kept,
        (card) => card.number,
        (card) => row(card, context),
      )}
      ${hint ? html`<div class="sv-hint">${hint}</div>` : nothing}
    </div>
    ${notice(context)}
    <div class="sv-spoken" aria-live="polite">${spoken}</div>`;
}

/**
 * Bring a row that has just come on show into view, without scrolling the page.
 * @param {Context} context
 */
export function after({ props, backdrop, local, el }) {
  const shown = [props.unkept, ...backdrop.cards].find((card) => card?.shown);
  const occasion = `${shown?.number} ${backdrop.cards.length} ${props.notice?.text}`;
  if (local.get("shown") === occasion || !el.clientHeight) return;
  local.set("shown", occasion);
  const list = /** @type {HTMLElement} */ (el.querySelector(".sv-cards"));
  const line = /** @type {HTMLElement | null} */ (list.querySelector(".sv-shown"));
  if (!line) return;
  const least = line.offsetTop + line.offsetHeight - list.clientHeight;
  list.scrollTop = Math.min(Math.max(list.scrollTop, least), line.offsetTop);
}
