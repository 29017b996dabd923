// What the subgroup on show comes to, in one sentence, and whether more is left to find.
import { html, nothing } from "lit-html";
import { badge } from "../lib/controls.js";
import { meter } from "./meter.js";

/**
 * @typedef {object} Props
 * @property {string} mark Empty while no rule is on show.
 * @property {string} colour
 * @property {string} lead Names the state of training on show, if it is not the result.
 * @property {string} sentence
 * @property {string} caveat
 * @property {{headline: string, advice: string, sentence: string} | null} remaining
 * @property {import("./meter.js").Luck | null} luck
 */

// A sentence with more letters than this needs smaller ones to stay in its room.
const LONG = 140;

/** @param {import("../lib/panel.js").Context<Props>} context */
export function view({ props }) {
  const { mark, colour, lead, sentence, caveat, remaining, luck } = props;
  const pieces = sentence
    .split(/(\d[\d.]*%)/)
    .map((text, place) => (place % 2 ? html`<b>${text}</b>` : text));
  return html`${mark ? badge(props) : nothing}
    <p class="sv-sentence ${lead.length + sentence.length + caveat.length > LONG ? "sv-long" : ""}"
      >${lead ? html`<span class="sv-lead">${lead}</span> ` : nothing}${pieces} <span class="sv-caveat">${caveat}</span></p>
    ${luck ? meter(luck, colour) : remaining ? html`<span class="sv-remaining" title=${remaining.sentence}>${remaining.headline}<span class="sv-muted">${remaining.advice}</span></span>` : nothing}`;
}
