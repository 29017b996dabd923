// Small labelled controls. Templates escape their values, so users' text stays text.
import { html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { control, percent } from "./panel.js";

const ICONS = {
  first: "M4 3v10M12 3 6 8l6 5z",
  back: "M10 3 5 8l5 5",
  play: "M5 3l8 5-8 5z",
  pause: "M5.5 3v10M10.5 3v10",
  forward: "M6 3l5 5-5 5",
  last: "M12 3v10M4 3l6 5-6 5z",
  stop: "M4 4h8v8H4z",
  undo: "M6 3 3 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H7",
  redo: "M10 3l3 3-3 3M13 6H6.5a3.5 3.5 0 0 0 0 7H9",
  close: "M4 4l8 8M12 4l-8 8",
  ban: "M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11zM4.2 4.2l7.6 7.6",
  pin: "M5.5 2.5h5M6.5 2.5V7L4 9.5h8L9.5 7V2.5M8 9.5V14",
  panel: "M2.5 3h11v10h-11zM9 3v10",
  fill: "M3 6V3h3M10 3h3v3M13 10v3h-3M6 13H3v-3",
  shrink: "M6 3v3H3M13 6h-3V3M10 13v-3h3M3 10h3v3",
  rename: "M3 13l.7-3L11 2.7 13.3 5 6 12.3z",
};

/** @typedef {{value: string, label: string}} Option */
/** @typedef {{label: string, intent: string, details: Record<string, unknown>}} Action */
/** @typedef {{head: string[], rows: string[][]}} TextTable */

/**
 * @param {keyof typeof ICONS} icon
 * @param {string} name
 * @param {() => void} act
 * @param {{off?: boolean, pressed?: boolean, hint?: string}} [state] An `off` button keeps the keyboard's focus.
 */
export function iconButton(icon, name, act, { off = false, pressed, hint = name } = {}) {
  return html`<button class="sv-icon" type="button" title=${hint} aria-label=${name}
    aria-disabled=${off} aria-pressed=${pressed ?? nothing} @click=${() => off || act()}
  ><svg viewBox="0 0 16 16" aria-hidden="true"><path d=${ICONS[icon]} /></svg></button>`;
}

/**
 * @param {string} text
 * @param {() => void} act
 * @param {{off?: boolean, primary?: boolean, hint?: string}} [state]
 */
export function button(text, act, { off = false, primary = false, hint } = {}) {
  return html`<button class="sv-button ${primary ? "sv-primary" : ""}" type="button"
    title=${hint ?? nothing} aria-disabled=${off} @click=${() => off || act()}>${text}</button>`;
}

/**
 * Buttons that Python has described.
 * @param {Action[]} offered
 * @param {import("./panel.js").Send} send
 */
export function actions(offered, send) {
  return offered.map(({ label, intent, details }) => button(label, () => send(intent, details)));
}

/**
 * @param {string} label
 * @param {Option[]} options
 * @param {string} value
 * @param {(value: string) => void} choose
 * @param {{hint?: string, name?: string}} [words] `name` is read out in place of a terse label.
 */
export function select(label, options, value, choose, { hint, name } = {}) {
  return html`<label class="sv-field" title=${hint ?? nothing}>${label}
    <select aria-label=${name ?? label} @change=${(/** @type {Event} */ event) => choose(control(event).value)}>
      ${options.map(
        (option) =>
          html`<option value=${option.value} .selected=${live(option.value === value)}>${option.label}</option>`,
      )}
    </select></label>`;
}

/**
 * @param {string} label
 * @param {boolean} checked
 * @param {(on: boolean) => void} set
 * @param {string} [hint]
 */
export function tickBox(label, checked, set, hint) {
  return html`<label class="sv-field" title=${hint ?? nothing}><input type="checkbox" .checked=${checked}
    @change=${(/** @type {Event} */ event) => set(control(event).checked)}>${label}</label>`;
}

/**
 * A text box that new frames leave alone while it is being typed in.
 * @param {{name: string, value: string, hint?: string, list?: string}} field
 * @param {(text: string) => void} commit Called on Enter, and on leaving after a change.
 */
export function textBox({ name, value, hint, list }, commit) {
  /** @param {Event} event */
  const tell = (event) => commit(control(event).value);
  // JupyterLab swallows the change event that Enter would cause.
  return html`<input class="sv-text" type="text" spellcheck="false" autocomplete="off"
    aria-label=${name} placeholder=${hint ?? nothing} list=${list ?? nothing} .value=${value}
    @change=${tell} @keydown=${(/** @type {KeyboardEvent} */ event) => event.key === "Enter" && tell(event)}>`;
}

/**
 * A panel's title, its controls, and its explanation on demand.
 * @param {string} title
 * @param {string} help
 * @param {unknown} [controls]
 */
export function heading(title, help, controls) {
  return html`<div class="sv-heading">
    <span class="sv-title" role="heading" aria-level="3">${title}</span>
    <div class="sv-controls">${controls}</div>
    ${explanation(title, help)}
  </div>`;
}

/**
 * @param {string} topic
 * @param {string} help
 */
export function explanation(topic, help) {
  /** @param {Event} event */
  const fold = (event) => /** @type {Element} */ (event.currentTarget).removeAttribute("open");
  return html`<details class="sv-help" @focusout=${fold}
    @keydown=${(/** @type {KeyboardEvent} */ event) => event.key === "Escape" && fold(event)}>
    <summary aria-label="Explain: ${topic}" title="What is this?">?</summary><p>${help}</p>
  </details>`;
}

/**
 * @param {string} caption
 * @param {TextTable} content The first column names the rows.
 */
export function table(caption, { head, rows }) {
  return html`<div class="sv-table" tabindex="0" role="group" aria-label=${caption}><table>
    <caption>${caption}</caption>
    <thead><tr>${head.map((text) => html`<th scope="col">${text}</th>`)}</tr></thead>
    <tbody>${rows.map(
      ([name, ...cells]) =>
        html`<tr><th scope="row">${name}</th>${cells.map((text) => html`<td>${text}</td>`)}</tr>`,
    )}</tbody>
  </table></div>`;
}

/**
 * A subgroup's number on its colour, so that colour is never the only clue.
 * @param {{mark: string, colour: string}} group
 */
export function badge({ mark, colour }) {
  return html`<span class="sv-badge ${mark.length > 1 ? "sv-long" : ""}" style="--sv-group: ${colour}">${mark}</span>`;
}

/**
 * @param {string} name
 * @param {number} fraction
 */
export function progress(name, fraction) {
  return html`<progress aria-label=${name} max="1" .value=${fraction}></progress>`;
}

/**
 * A button that unfolds something over what lies below it, until the focus leaves.
 * @param {string} label
 * @param {(fold: () => void) => unknown} content
 * @param {Pick<import("./panel.js").Context<unknown>, "local" | "redraw">} context
 */
export function popover(label, content, { local, redraw }) {
  const open = local.get("popover") === label;
  const show = (/** @type {boolean} */ on) => {
    if (on) local.set("popover", label);
    else if (local.get("popover") === label) local.delete("popover");
    redraw();
  };
  const whole = (/** @type {Event} */ event) => /** @type {Element} */ (event.currentTarget);
  /** @param {FocusEvent} event */
  const leave = (event) =>
    whole(event).contains(/** @type {Node} */ (event.relatedTarget)) || show(false);
  /** @param {KeyboardEvent} event */
  const key = (event) => {
    if (event.key !== "Escape" || !open) return;
    event.stopPropagation();
    whole(event).querySelector("button")?.focus();
    show(false);
  };
  return html`<span class="sv-menu" tabindex="-1" @focusout=${leave} @keydown=${key}>
    <button class="sv-button sv-chevron" type="button" aria-expanded=${open} @click=${() => show(!open)}
      >${label}</button>
    ${open ? html`<div class="sv-popover" role="group" aria-label=${label}>${content(() => show(false))}</div>` : nothing}
  </span>`;
}

/**
 * Text, such as an axis title, that opens a menu.
 * @param {string} text
 * @param {string} name
 * @param {Option[]} options
 * @param {string} value
 * @param {(value: string) => void} choose
 */
export function textMenu(text, name, options, value, choose) {
  return html`<span class="sv-text-menu sv-chevron"><span>${text}</span>
    ${select("", options, value, choose, { name, hint: `${name}: ${text}` })}</span>`;
}

/**
 * Lines of text beside a place on a plot, on the side that has more room.
 * @param {{x: number, y: number}} at
 * @param {string} title
 * @param {[string, string][]} lines
 */
export function tip({ x, y }, title, lines) {
  const across = x < 0.5 ? `left: ${percent(x)}` : `right: ${percent(1 - x)}`;
  const upward = y < 0.5 ? `bottom: ${percent(y)}` : `top: ${percent(1 - y)}`;
  return html`<div class="sv-tip" role="status" style="${across}; ${upward}"><b>${title}</b>
    ${lines.map(([label, value]) => html`<span>${label}</span><span>${value}</span>`)}</div>`;
}
