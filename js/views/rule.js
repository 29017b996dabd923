// The rule on screen as text that can be typed over.
import { html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { control } from "../lib/panel.js";

/** @typedef {{text: string, example: string, locked: boolean}} Props */

/** @param {import("../lib/panel.js").Context<Props>} context */
export function ruleBox({ props, send, local, redraw }) {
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
