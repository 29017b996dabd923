// The playground's controls for the data, and how near the rule on show is to the truth.
import { html, nothing } from "lit-html";
import { button, explanation, select, textBox, tickBox } from "./lib/controls.js";
import { control, panel } from "./lib/panel.js";
import { matchOf } from "./views/props/truth.js";
import { repeats } from "./views/repeats.js";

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
 * @property {number} nSubgroups
 * @property {number} seed
 * @property {boolean} atStart
 * @property {boolean} large
 * @property {boolean} shuffled
 * @property {number | null} f1
 * @property {number[]} othersBest
 * @property {boolean} edited
 * @property {string} ratios The true one of the rule on show, and the sample's.
 * @property {boolean} idle
 * @property {number} nRepeats
 * @property {import("./views/repeats.js").Repeated | null} repeated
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
function truth({ props, local }) {
  const { shuffled, othersBest, ratios } = props;
  const moving = /** @type {import("./views/props/truth.js").Overlaps | null} */ (
    local.get("moving")
  );
  const f1 = moving ? matchOf(moving, othersBest) : props.f1;
  const { edited } = moving ?? props;
  const match = html`<span>${edited ? "Your rule" : "Best match"}</span>
    <meter aria-label="F1 against the planted box" .value=${f1 ?? 0}></meter>
    <b class="sv-f1">F1 ${f1 === null ? "–" : f1.toFixed(2)}</b>`;
  return html`<span role="status">${moving ? "" : ratios}</span>
    ${shuffled ? html`<b>Nothing is real now.</b>` : match}`;
}

/** @param {Context} context */
function view(context) {
  const { props, send, help } = context;
  /** @type {(name: string, value: unknown) => void} */
  const vary = (name, value) => send("vary", { name, value });
  /** What is no number goes as text, so that the error can quote it. @param {string} text */
  const reseed = (text) =>
    text === String(props.seed) || vary("seed", /^\d+$/.test(text.trim()) ? Number(text) : text);
  return html`<div class="sv-playground ${props.large ? "sv-large" : ""}" role="group" aria-label="The made-up data">
    <div class="sv-sliders">${props.sliders.map((each) => slider(each, context))}</div>
    <div class="sv-row">
      ${select("Curves", KINDS, props.kind, (to) => vary("kind", to))}
      ${select("Planted", COUNTS, String(props.nSubgroups), (to) => vary("n_subgroups", Number(to)), { name: "Planted subgroups" })}
      ${tickBox("Shuffle outcomes", props.shuffled, (on) => vary("shuffled", on), "Deal the outcomes out at random")}
      <label class="sv-seed">Seed ${textBox({ name: "Seed", value: String(props.seed) }, reseed)}</label>
      ${button("New sample", () => send("resample"))}
      ${button("Reset", () => send("reset"), { off: props.atStart })}
      ${tickBox("Large text", props.large, (on) => send("enlarge", { on }), "For a projector")}
    </div>
    <div class="sv-row">
      ${button(`Repeat ${props.nRepeats} times`, () => send("repeat", { on: true }), { off: !props.idle })}
      <span class="sv-truth">${truth(context)}${explanation("Playground", help)}</span>
    </div>
    ${props.repeated ? repeats(props.repeated, () => send("repeat", { on: false })) : nothing}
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
