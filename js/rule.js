// The rule on screen as text that can be typed over, and what can be done with it.
import { html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { badge, button, explanation } from "./lib/controls.js";
import { throttle } from "./lib/drag.js";
import { control, panel } from "./lib/panel.js";

/**
 * @typedef {object} Props
 * @property {string} text
 * @property {string} mark
 * @property {string} colour
 * @property {string} example
 * @property {number | null} prune
 * @property {number | null} number The card on screen, if it is one.
 * @property {boolean} locked
 * @property {boolean} canTrain
 * @typedef {import("./lib/panel.js").Context<Props>} Context
 */

const previews = throttle();

/** @param {Context} context */
function ruleBox({ props, send, local, redraw }) {
  // Typed text stays until the rule itself changes, so that a typing error can be corrected.
  if (local.get("rule") !== props.text && !local.get("typing")) local.delete("typed");
  local.set("rule", props.text);

  /** @param {KeyboardEvent} event */
  const key = (event) => {
    if (event.key !== "Enter" && event.key !== "Escape") return;
    event.stopPropagation();
    local.delete("typing");
    if (event.key === "Enter") return send("type_rule", { text: control(event).value });
    local.delete("typed");
    send("discard_draft");
    redraw();
  };
  /** @param {Event} event */
  const type = (event) => {
    local.set("typed", control(event).value).set("typing", true);
    redraw();
  };
  const text = local.get("typed") ?? props.text;
  return html`<input class="sv-text sv-rule-text" type="text" spellcheck="false" autocomplete="off"
      aria-label="Rule" title=${props.text} placeholder="Type a rule, such as ${props.example}"
      ?readonly=${props.locked} .value=${live(text)} @keydown=${key} @input=${type}
      @blur=${() => local.delete("typing")}>
    ${text === props.text ? nothing : html`<span class="sv-tag">Enter to apply</span>`}`;
}

/** @param {Context} context */
function pruning({ props, send, local }) {
  if (props.prune === null) return nothing;
  /** @param {Event} event @param {boolean} done */
  const move = (event, done) => {
    const threshold = control(event).valueAsNumber;
    const tell = () => send("reprune", { threshold, done });
    local.set("sliding", done ? undefined : threshold);
    previews.cancel();
    if (done) tell();
    else previews.run(tell);
  };
  return html`<label class="sv-field"
    title="A condition is dropped if the members stay at least this similar (Jaccard). Lower gives shorter rules.">
    Pruning <input type="range" min="0.05" max="1" step="0.01" aria-label="Pruning threshold"
      .value=${String(local.get("sliding") ?? props.prune)}
      @input=${(/** @type {Event} */ event) => move(event, false)}
      @change=${(/** @type {Event} */ event) => move(event, true)}>
    <span class="sv-number">${props.prune.toFixed(2)}</span></label>`;
}

/** @param {Context} context */
function view(context) {
  const { props, send, help } = context;
  const { number } = props;
  return html`<div class="sv-row sv-rule" style="--sv-group: ${props.colour}">
    <span class="sv-rule-box">${badge(props)}${ruleBox(context)}</span>
    ${pruning(context)}
    ${button("Train from here", () => send("train_from_shown"), {
      off: !props.canTrain,
      hint: "Run a round that starts from this rule's bounds",
    })}
    ${button("Search inside", () => send("search_inside", { number }), {
      off: !props.canTrain || number === null,
      hint: "Look for a subgroup among this one's members",
    })}
    ${explanation("Rule", help)}
  </div>`;
}

export default panel(view);
