// The line under a feature's bar that says what the next rounds must keep to on it.
import { html, nothing } from "lit-html";
import { select, textBox, tickBox } from "../lib/controls.js";

/** @typedef {import("../model/scene.js").Constraint} Constraint */

const CALENDAR = ["", "month", "quarter", "year"].map((value) => ({
  value,
  label: value || "day",
}));

/** @param {Constraint} constraint */
export const isConstrained = ({ required, sign, step }) => Boolean(required || sign || step);

/**
 * @param {Constraint} constraint
 * @param {string} label The feature's.
 * @param {{worse: string, better: string}} words
 * @param {import("../lib/panel.js").Send} send
 */
export function constraintControls(constraint, label, { worse, better }, send) {
  const { feature, kind, required, sign, step } = constraint;
  const sides = [
    { value: "0", label: "either" },
    { value: "1", label: worse },
    { value: "-1", label: better },
  ];
  const side = select(
    kind === "dates" ? "Later:" : "Higher:",
    sides,
    String(sign),
    (to) => send("set_monotonic", { feature, sign: Number(to) }),
    { name: `What a higher ${label} can mean`, hint: "monotonic: bound it from one side only" },
  );
  const name = `Round thresholds on ${label} to`;
  const hint = "round_to: thresholds are multiples of this";
  const setStep = (/** @type {string} */ to) => send("set_step", { feature, step: to });
  const box = textBox({ name, value: step, hint: "any" }, setStep);
  const require = (/** @type {boolean} */ on) => send("require_feature", { feature, on });
  return html`<div class="sv-constraints" role="group" aria-label="Constraints on ${label}">
    ${tickBox("Required", required, require, "require: every rule has a condition on it")}
    ${kind === "categorical" ? nothing : side}
    ${kind === "numeric" ? html`<label class="sv-field" title=${hint}>Round to${box}</label>` : nothing}
    ${kind === "dates" ? select("Round to", CALENDAR, step, setStep, { name, hint }) : nothing}
  </div>`;
}

/**
 * Put the true values back after Python has refused one. Templates would leave the typed ones.
 * @param {Element} line
 * @param {Constraint} constraint
 */
export function restore(line, { required, step }) {
  for (const input of line.querySelectorAll("input")) {
    if (input.type === "checkbox") input.checked = required;
    else input.value = step;
  }
}
