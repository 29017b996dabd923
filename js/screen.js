// The explorer's screen, less its two bqplot figures. One message brings a whole frame of it.
import { mount } from "./lib/panel.js";
import * as bars from "./views/bars.js";
import * as cards from "./views/cards.js";
import * as survival from "./views/curves.js";
import * as drawer from "./views/drawer.js";
import * as finding from "./views/finding.js";
import * as timeline from "./views/loss.js";
import * as scatter from "./views/scatter.js";
import * as tabs from "./views/tabs.js";
import * as toolbar from "./views/toolbar.js";

/** @type {Record<string, import("./lib/panel.js").Part<never, never>>} */
const PARTS = { toolbar, cards, finding, scatter, survival, tabs, bars, timeline, drawer };
// Each message to the kernel makes the notebook repaint its status, so not every frame is answered.
const FRAMES_PER_ANSWER = 6;
// A run of key presses on a bound is one edit, which ends after such a pause.
const KEY_PAUSE_MS = 400;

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

/** @param {{name: string, type: string}} file @param {BlobPart[]} content */
function save({ name, type }, content) {
  const href = URL.createObjectURL(new Blob(content, { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @type {import("@anywidget/types").Render} */
function render({ model, el }) {
  let answered = -Infinity;
  // Of several views of one explorer, only the one that asked for a file saves it.
  let awaitedFiles = 0;
  const awaitFiles = (/** @type {number} */ count) => {
    awaitedFiles = count;
    el.classList.toggle("sv-saving", count > 0);
  };

  let keyPause = 0;
  const endKeyEdit = () => {
    clearTimeout(keyPause);
    keyPause = 0;
    model.send({ intent: "keep_draft" });
  };

  /** @type {import("./lib/panel.js").Send} */
  const send = (intent, details = {}) => {
    if (intent === "nudge_bound") {
      clearTimeout(keyPause);
      keyPause = setTimeout(endKeyEdit, KEY_PAUSE_MS);
    } else if (keyPause && intent !== "drawn") endKeyEdit();
    if (intent === "download") awaitFiles(awaitedFiles + 1);
    answered = model.get("frame");
    model.send({ intent, ...details, frame: answered });
  };
  const answer = () => model.get("frame") - answered >= FRAMES_PER_ANSWER && send("drawn");
  const showTab = () => el.setAttribute("data-tab", model.get("tabs_props").open);

  const stops = Object.entries(PARTS).map(([name, part]) => {
    const area = el.appendChild(document.createElement("div"));
    area.className = `sv-part sv-part-${name}`;
    return mount(part, { model, el: area, send }, `${name}_`);
  });
  model.on("change:frame", () => requestAnimationFrame(answer));
  model.on("change:tabs_props", showTab);
  model.on("msg:custom", (file, content) => {
    if (!awaitedFiles) return;
    awaitFiles(awaitedFiles - 1);
    if (content.length) save(file, /** @type {BlobPart[]} */ (content));
  });
  holdLayoutWhilePressed(el);
  showTab();
  answer();
  return () => {
    for (const stop of stops) stop();
  };
}

export default { render };
