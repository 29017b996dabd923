// The buttons that concern the notebook around the explorer.
import { html, nothing } from "lit-html";
import { iconButton } from "../lib/controls.js";
import { fillsWindow, toggleFill } from "../lib/fill.js";
import { hostOf } from "../lib/host.js";

/**
 * @typedef {object} Props
 * @property {string} explorer Tells this explorer's cell from those of others.
 * @property {string} code
 * @property {string} lacking
 * @property {boolean} asRun Whether the cell that opened the explorer gives all this by itself.
 * @typedef {import("../lib/panel.js").Context<{notebook: Props}>} Context
 * @typedef {import("../lib/host.js").Host} Host
 */

const DONE = {
  updated: "The cell now holds these steps.",
  added: "A new cell below holds these steps.",
  spared: "You edited the earlier cell, so it stays. A new one below it holds these steps.",
  copied: "The code is copied. Paste it into a new cell.",
};
const MESSAGE_MS = 5000;

/** @param {Props} props @param {Host | null} host @param {Context["local"]} local */
function isKept({ explorer, code, asRun }, host, local) {
  if (!host?.writable) return asRun || local.get("copied") === code;
  return host.holds(code) || (asRun && !host.hasCellOf(explorer));
}

/** @param {Context} context */
async function keep({ props, el, local, redraw, send }) {
  const { explorer, code, lacking } = props.notebook;
  const host = hostOf(el);
  let done = DONE.copied;
  if (host?.writable) done = DONE[host.keep(explorer, code)];
  else {
    try {
      await navigator.clipboard.writeText(code);
      local.set("copied", code);
    } catch {
      // Browsers keep the clipboard from pages that are served over plain HTTP.
      return send("open_tab", { tab: "keep" });
    }
  }
  const message = { text: `${done} ${lacking}` };
  local.set("message", message);
  redraw();
  setTimeout(
    () => {
      if (local.get("message") === message) local.delete("message");
      redraw();
    },
    MESSAGE_MS * (lacking ? 3 : 1),
  );
}

/** The user may delete or edit the cell at any time. @param {Host | null} host @param {Context} context */
function watch(host, { el, local, redraw }) {
  if (!host || local.has("watching")) return;
  local.set("watching", true);
  const stop = host.watch(() => {
    if (el.isConnected) return redraw();
    local.delete("watching");
    stop();
  });
}

/** @param {Context} context */
export function notebookButtons(context) {
  const { props, el, local, redraw } = context;
  const host = hostOf(el);
  watch(host, context);
  const kept = isKept(props.notebook, host, local);
  const message = /** @type {{text: string} | undefined} */ (local.get("message"));
  const action = host?.writable
    ? "Write its steps to a cell"
    : "Copy its steps, to paste in a cell";
  const hint = kept
    ? "The notebook holds this analysis"
    : `This analysis has steps that the notebook does not hold. ${action}`;
  const filled = fillsWindow(el);
  const togglePanel = () => {
    hostOf(el)?.togglePanel?.();
    redraw();
  };
  return html`<span class="sv-menu">
      <button class="sv-button ${kept ? "" : "sv-not-in-notebook"}" type="button" title=${hint}
        @click=${() => keep(context)}>Keep in notebook</button>
      <span class=${message ? "sv-popover sv-kept" : nothing} role="status">${message?.text}</span>
    </span>
    <span class="sv-group">
      ${host?.togglePanel && !filled ? iconButton("panel", "Show in a panel of its own", togglePanel, { pressed: host.inPanel }) : nothing}
      ${iconButton(filled ? "shrink" : "fill", "Fill the window", () => toggleFill(el, redraw), { pressed: filled })}
    </span>`;
}
