// The evidence for the subgroup on show: three pictures, and a line under each.
import { html, nothing } from "lit-html";
import { button, popover, progress } from "../lib/controls.js";
import { percent } from "../lib/panel.js";
import { forest } from "../views/forest.js";

/**
 * @typedef {{ticks: [number, string][], title: string}} Axis
 * @typedef {Axis & {heights: number[], marks: {at: number, text: string, own: boolean}[], reach: number | null}} Histogram
 *   `reach` is the most that luck could score, where that is known without shuffles.
 * @typedef {{line: string, hint: string, tone: string}} Answer
 * @typedef {{text: string, share: number, label: string, hint: string, shown: boolean}} Rival
 * @typedef {object} Content
 * @property {string} colour
 * @property {Answer & {histogram: Histogram | null}} chance
 * @property {Answer & {axis: import("../views/forest.js").Axis, ratios: import("../views/forest.js").Ratio[]}} size
 * @property {Answer & {histogram: Histogram | null, rivals: Rival[]}} resamples
 * @property {{running: boolean, canStart: boolean, fraction: number, status: string}} test
 * @property {{label: string, warning: string} | null} reveal
 * @typedef {import("../lib/panel.js").Context<unknown>} Context
 */

const RUNS = [200, 1000, 5000];

/** @param {Axis} axis */
const axis = ({ ticks, title }) =>
  html`<div class="sv-chart-axis">${ticks.map(
    ([at, text]) => html`<span style="left: ${percent(at)}">${text}</span>`,
  )}</div><div class="sv-chart-title">${title}</div>`;

/** @param {Histogram | null} content */
function histogram(content) {
  if (!content) return html`<div class="sv-chart"></div>`;
  // The other mark's label turns away from the subgroup's own line, where there is room.
  const before = (/** @type {number} */ at, /** @type {boolean} */ own) =>
    own || at < 0.2 || at > 0.8 ? at > 0.5 : at < content.marks[0].at;
  return html`<div class="sv-chart" role="img" aria-label=${content.title}>
    <div class="sv-histogram">${content.heights.map((height) => html`<i style="height: ${percent(height)}"></i>`)}
      ${content.reach === null ? nothing : html`<span class="sv-reach" style="width: ${percent(content.reach)}">luck</span>`}
      ${content.marks.map(
        ({ at, text, own }) =>
          html`<span class="sv-mark ${own ? "sv-observed" : ""} ${before(at, own) ? "sv-before" : ""}"
            style="left: ${percent(at)}"><span>${text}</span></span>`,
      )}
    </div>${axis(content)}</div>`;
}

/** @param {string} question @param {unknown} controls @param {unknown} picture @param {Answer} answer */
const section = (question, controls, picture, { line, hint, tone }) =>
  html`<section aria-label=${question}><div class="sv-subtitle"><span>${question}</span>${controls}</div>${picture}
    <p class="sv-answer sv-${tone}" title=${hint}>${line}</p></section>`;

/** @param {string} key @param {unknown} value @param {Context} context */
const setter =
  (key, value, { local, redraw }) =>
  () => {
    local.set(key, value);
    redraw();
  };

/** @param {Content} content @param {Context} context */
function chance({ chance, test }, context) {
  const { send } = context;
  const menu = (/** @type {() => void} */ fold) =>
    RUNS.map((runs) => {
      const start = () => {
        send("validate", { runs });
        fold();
      };
      return html`<button class="sv-item" type="button" aria-disabled=${!test.canStart}
        @click=${() => test.canStart && start()}>Run ${runs.toLocaleString("en")} shuffles</button>`;
    });
  const controls = test.running
    ? [progress("Permutations", test.fraction), button("Cancel", () => send("stop_validating"))]
    : popover("Longer test", menu, context);
  const answer = test.running ? { ...chance, line: test.status, tone: "open" } : chance;
  return section("Is it chance?", controls, histogram(chance.histogram), answer);
}

/** @param {Content} content @param {Context} context */
function size({ size, reveal }, context) {
  const question = "How strong is it?";
  if (reveal && context.local.get("asking")) {
    const back = setter("asking", false, context);
    const confirm = () => {
      back();
      context.send("reveal");
    };
    return html`<section role="alertdialog" aria-label="Reveal the holdout?" class="sv-asking">
      <div class="sv-subtitle">Reveal the holdout?</div><p>${reveal.warning}</p>
      <div class="sv-row">${button(reveal.label, confirm, { primary: true })}${button("Not yet", back)}</div></section>`;
  }
  const ask = () => {
    setter("asking", true, context)();
    const cancel = () => context.el.querySelector(".sv-asking .sv-button:last-child");
    queueMicrotask(() => /** @type {HTMLElement} */ (cancel()).focus());
  };
  const picture = html`<div class="sv-chart sv-ratios">${size.ratios.map(
    (ratio) =>
      html`<div><span>${ratio.basis}</span><b title=${ratio.hint}>${ratio.value}</b>${forest(ratio, size.axis)}</div>`,
  )}<footer>${axis(size.axis)}</footer></div>`;
  return section(question, reveal ? button("Reveal…", ask) : nothing, picture, size);
}

/** @param {Content} content @param {Context} context */
function resamples({ resamples }, context) {
  const { rivals, tone } = resamples;
  const listed = rivals.length > 0 && Boolean(context.local.get("rivals") ?? tone === "bad");
  const list = html`<div class="sv-chart sv-rivals">${rivals.map(
    ({ text, share, label, hint, shown }, place) =>
      html`<button type="button" title=${hint} aria-pressed=${shown} aria-label="Preview ${text}"
        style="--sv-share: ${percent(share)}" @click=${() => context.send("preview_rival", { place })}
        ><span>${text}</span><span>${label}</span></button>`,
  )}</div>`;
  const swap = button(listed ? "Chart" : "Rival rules", setter("rivals", !listed, context));
  if (!listed)
    return section(
      "Is the rule stable?",
      rivals.length ? swap : nothing,
      histogram(resamples.histogram),
      resamples,
    );
  const title = tone === "bad" ? "Fragile: resamples also find" : "Resamples also find";
  return html`<section aria-label="Rival rules">
    <div class="sv-subtitle"><span title=${resamples.hint}>${title}</span>${swap}</div>${list}</section>`;
}

/** @param {Content} content @param {Context} context */
export function evidence(content, context) {
  return html`<div class="sv-evidence" style="--sv-group: ${content.colour}">
    ${[chance, size, resamples].map((part) => part(content, context))}</div>`;
}
