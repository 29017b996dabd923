// The explorer's parts in one element. Each draws what it is given, and sends intents back.
import { mount } from "../lib/panel.js";
import { undoByKeyboard } from "../lib/shortcuts.js";
import * as bars from "./bars.js";
import * as cards from "./cards.js";
import * as survival from "./curves.js";
import * as finding from "./finding.js";
import * as timeline from "./loss.js";
import * as scatter from "./scatter.js";

/** @typedef {Record<string, import("../lib/panel.js").Part<any, any>>} Parts */

/** The parts that need no Python, in the order in which the keyboard meets them. */
export const PARTS = { cards, finding, scatter, survival, bars, timeline };

/**
 * While a pointer is down, the list keeps its height, so that no plot moves from under it.
 * @param {HTMLElement} el
 */
function holdLayoutWhilePressed(el) {
  const list = /** @type {HTMLElement} */ (el.querySelector(".sv-part-cards"));
  el.addEventListener("pointerdown", (event) => {
    if (!(/** @type {Element} */ (event.target).closest(".sv-track, [type=range]"))) return;
    list.style.height = `${list.getBoundingClientRect().height}px`;
    const pressed = new AbortController();
    const release = () => {
      pressed.abort();
      list.style.height = "";
    };
    for (const kind of ["pointerup", "pointercancel"])
      window.addEventListener(kind, release, { signal: pressed.signal });
  });
}

/** @param {HTMLElement} el @param {Parts} parts @param {import("../lib/panel.js").Send} send */
export function mountScreen(el, parts, send) {
  const mounted = Object.entries(parts).map(([name, part]) => {
    const area = el.appendChild(document.createElement("div"));
    area.className = `sv-part sv-part-${name}`;
    return { name, ...mount(part, area, send) };
  });
  holdLayoutWhilePressed(el);
  if (parts.toolbar) undoByKeyboard(el, send);
  return {
    /** @param {Record<string, import("./props/all.js").Content>} contents @param {Record<string, string>} help */
    show(contents, help) {
      const tab = contents.tabs?.props.open ?? "training";
      if (el.dataset.tab !== tab) el.dataset.tab = tab;
      for (const { name, show } of mounted)
        show(contents[name].props, contents[name].backdrop, help[name]);
    },
    stop() {
      for (const { stop } of mounted) stop();
    },
  };
}
