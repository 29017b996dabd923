// Which columns hold the follow-up time and the event.
import { html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { heading, select, textBox } from "../lib/controls.js";
import { control } from "../lib/panel.js";
import { notice } from "./notice.js";

/**
 * @typedef {object} Outcome
 * @property {string[]} endpoints
 * @property {number | null} endpoint
 * @property {Record<string, string[]>} columns By role: a column, then its fallback.
 * @property {boolean} gaps Whether a fallback could be of use.
 * @property {boolean | null} dayfirst
 * @property {string} cutoff
 * @property {string} unit
 * @property {string[]} units
 * @property {string} event
 * @property {{label: string, count: string, ticked: boolean, competes: boolean}[]} values
 * @property {string} doubt What was guessed, until it is confirmed.
 * @property {string[]} timeColumns
 * @property {string[]} dateColumns
 * @property {string[]} eventColumns
 * @typedef {import("../lib/panel.js").Send} Send
 */

const HELP = `Each subject needs a time and an event status. The time is how long they were followed. \
The status says whether that ended in the event, such as death or relapse. Any value that is not \
ticked means censored: free of the event when last seen.`;
const CONFIRM = [{ text: "It is right", intent: "confirm_event", details: {} }];
const MEASURES = [
  { value: "time", label: "a length of time" },
  { value: "dates", label: "two dates" },
];
const CUTOFF =
  "The date up to which the data is complete. Those with no end date are censored then.";
const DATE_ORDERS = [
  { value: "null", label: "as the dates show" },
  { value: "true", label: "day first" },
  { value: "false", label: "month first" },
];

/**
 * Names as a menu's options.
 * @param {string[]} names
 * @param {string} [blank] The label of a first option that stands for none of them.
 */
export function named(names, blank) {
  const options = names.map((name) => ({ value: name, label: name }));
  return blank ? [{ value: "", label: blank }, ...options] : options;
}

/** @param {Outcome} outcome @param {Send} send */
function endpoint({ endpoints, endpoint }, send) {
  if (endpoints.length < 2) return nothing;
  const options = endpoints.map((label, place) => ({ value: String(place), label }));
  if (endpoint === null) options.unshift({ value: "", label: "your own" });
  return select("Endpoint", options, String(endpoint ?? ""), (place) =>
    send("use_endpoint", { place: Number(place) }),
  );
}

/** @param {Outcome} outcome @param {Send} send */
function timing({ columns, timeColumns, dateColumns, dayfirst, gaps, cutoff, unit, units }, send) {
  const dated = "start" in columns;
  const names = dated ? dateColumns : timeColumns;
  /** @type {(label: string, role: string, place: number) => unknown} */
  const menu = (label, role, place) => {
    const value = columns[role][place] ?? "";
    const options = place
      ? named(
          names.filter((name) => name !== columns[role][0]),
          dated && cutoff ? "censor at the cutoff" : "leave the row out",
        )
      : named(names, value ? undefined : "choose…");
    const keep = columns[role].slice(0, place);
    return select(label, options, value, (to) =>
      send("set_columns", { role, names: [...keep, to] }),
    );
  };
  const measure = (/** @type {string} */ to) => send("use_dates", { on: to === "dates" });
  const order = (/** @type {string} */ to) => send("set_dayfirst", { dayfirst: JSON.parse(to) });
  const setUnit = (/** @type {string} */ to) => send("set_design", { time_unit: to });
  const setCutoff = (/** @type {string} */ to) => send("set_design", { cutoff: to.trim() });
  return html`
    ${dateColumns.length > 1 ? select("Follow-up", MEASURES, dated ? "dates" : "time", measure) : nothing}
    <div class="sv-pair">${
      dated
        ? [menu("From", "start", 0), menu("To", "end", 0)]
        : [
            menu("Time", "time", 0),
            select("in", named(units, unit ? undefined : "unknown unit"), unit, setUnit, {
              name: "Unit of time",
            }),
          ]
    }</div>
    ${gaps ? menu("Where empty", dated ? "end" : "time", 1) : nothing}
    ${
      dated
        ? html`<div class="sv-pair">
          <label class="sv-field" title=${CUTOFF}>Cutoff ${textBox({ name: "Cutoff", value: cutoff, hint: "yyyy-mm-dd" }, setCutoff)}</label>
          ${select("Order", DATE_ORDERS, String(dayfirst), order, { name: "Date order" })}</div>`
        : nothing
    }`;
}

/** @param {Outcome} outcome @param {Send} send */
function eventValues({ values }, send) {
  if (!values.length) return nothing;
  return html`<div class="sv-field sv-endings" role="group" aria-label="Values that mean the event">
      Event is
      <div>${values.map(
        ({ label, count, ticked, competes }) => html`<label>
          <input type="checkbox" aria-label=${label} .checked=${live(ticked)}
            @change=${(/** @type {Event} */ event) => send("tick_event", { label, on: control(event).checked })}>
          <span>${label}</span><span class="sv-muted">(${count} ${ticked ? "with the event" : competes ? "competing" : "censored"})</span>
        </label>`,
      )}</div>
    </div>`;
}

/** @param {Outcome} chosen @param {string[]} alerts From reading it. @param {Send} send */
export function outcome(chosen, alerts, send) {
  const blank = chosen.cutoff ? "none: an end date is the event" : "choose…";
  const events = named(chosen.eventColumns, chosen.event && !chosen.cutoff ? undefined : blank);
  return html`${heading("Outcome", HELP)}
    <div class="sv-questions">
      ${endpoint(chosen, send)}${timing(chosen, send)}
      ${select("Event column", events, chosen.event, (name) => send("set_event", { name }))}
      ${eventValues(chosen, send)}
      ${chosen.doubt ? notice({ text: chosen.doubt, answers: CONFIRM }, send, { caution: true }) : nothing}
      ${alerts.map((alert) => html`<p class="sv-muted">${alert}</p>`)}
    </div>`;
}
