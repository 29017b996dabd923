// The playground's controls for the data, and how near the rule on show is to the truth.
import { html, nothing } from "lit-html";
import { button, explanation, select, tickBox } from "./lib/controls.js";
import { control, panel } from "./lib/panel.js";
import { matchOf } from "./views/props/truth.js";

/**
 * @typedef {object} Slider
 * @property {string} name
 * @property {string} label
 * @property {string} hint
 * @property {{value: number, text: string}[]} stops
 * @property {number} at
 * @property {boolean} off
 * @typedef {object} Props
 * @property {Slider[]} sliders
 * @property {string} kind
 * @property {number | null} nSubgroups
 * @property {boolean} shuffled
 * @property {number | null} f1
 * @property {number[]} othersBest
 * @property {boolean} edited
 * @property {boolean} testable
 * @property {string} verdict
 * @typedef {import("./lib/panel.js").Context<Props>} Context
 */

const options = (/** @type {string[]} */ ...words) =>
  words.map((value) => ({ value, label: value }));
const KINDS = options("proportional", "crossing", "treatment");
const COUNTS = options("1", "2", "3");

/**
 * Its text follows the thumb, and the data is drawn when the thumb is let go.
 * @param {Slider} slider
 * @param {Context} context
 */
function slider({ name, label, hint, stops, at, off }, { send, local, redraw }) {
  const place = (/** @type {Event} */ event) => control(event).valueAsNumber;
  const move = (/** @type {Event} */ event) => {
    local.set(name, { from: at, to: place(event) });
    redraw();
  };
  const moved = /** @type {{from: number, to: number} | undefined} */ (local.get(name));
  if (moved?.from !== at) local.delete(name);
  const shown = moved?.from === at ? moved.to : at;
  const text = off ? "fixed" : stops[shown].text;
  return html`<label class="sv-slider" title=${hint}><span>${label}</span><b>${text}</b>
    <input type="range" min="0" max=${stops.length - 1} .value=${String(shown)} ?disabled=${off}
      aria-label=${label} aria-valuetext=${text} @input=${move}
      @change=${(/** @type {Event} */ event) => send("vary", { name, value: stops[place(event)].value })}>
  </label>`;
}

/** @param {Context} context */
function truth({ props, send, local }) {
  const { shuffled, testable, verdict, othersBest, kind } = props;
  const moving = /** @type {import("./views/props/truth.js").Overlaps | null} */ (
    local.get("moving")
  );
  const f1 = moving ? matchOf(moving, othersBest, kind === "treatment") : props.f1;
  const { edited } = moving ?? props;
  if (shuffled) {
    return html`<span role="status">${verdict ? html`<b>${verdict}</b>` : "Nothing is real now."}</span>
      ${button("Test what was found", () => send("test"), { primary: !verdict, off: !testable })}`;
  }
  return html`<span>${edited ? "Your rule" : "Best match"}</span>
    <meter aria-label="F1 against the planted box" .value=${f1 ?? 0}></meter>
    <b class="sv-f1">F1 ${f1 === null ? "–" : f1.toFixed(2)}</b>`;
}

/** @param {Context} context */
function view(context) {
  const { props, send, help } = context;
  /** @type {(name: string, value: unknown) => void} */
  const vary = (name, value) => send("vary", { name, value });
  return html`<div class="sv-playground" role="group" aria-label="The made-up data">
    <div class="sv-sliders">${props.sliders.map((each) => slider(each, context))}</div>
    <div class="sv-row">
      ${select("Curves", KINDS, props.kind, (to) => vary("kind", to))}
      ${props.nSubgroups === null ? nothing : select("Planted", COUNTS, String(props.nSubgroups), (to) => vary("n_subgroups", Number(to)), { name: "Planted subgroups" })}
      ${tickBox("Shuffle outcomes", props.shuffled, (on) => vary("shuffled", on), "Deal the outcomes out at random")}
      ${button("New sample", () => send("resample"))}
      <span class="sv-truth">${truth(context)}${explanation("Playground", help)}</span>
    </div>
  </div>`;
}

/** The screen beneath tells of each frame that it draws. @param {Context} context */
function followFrames({ el, local, redraw }) {
  const explorer = el.closest(".sv-explorer");
  if (!explorer || local.has("moving")) return;
  local.set("moving", null);
  explorer.addEventListener("sv-frame", (event) => {
    const { detail } = /** @type {CustomEvent} */ (event);
    if (detail === local.get("moving")) return;
    local.set("moving", detail);
    redraw();
  });
}

export default panel(view, followFrames);
