// Answers the explorer's question for a host: see js/lib/host.js.
import { ILabShell } from "@jupyterlab/application";
import { INotebookTracker } from "@jupyterlab/notebook";
import { hasCellOf, holds, keep } from "./cells.js";
import { OwnPanel } from "./own-panel.js";

/**
 * @param {INotebookTracker} notebooks
 * @param {Element} el
 */
function placeOf(notebooks, el) {
  const notebook = notebooks.find((each) => each.node.contains(el));
  const cell = notebook?.content.widgets.find((each) => each.node.contains(el));
  return notebook && cell ? { notebook, cell } : OwnPanel.holding(el)?.place;
}

/**
 * @param {import("./cells.js").Place} place
 * @param {Element} el
 * @param {ILabShell | null} shell Notebook 7 has none, and no room for a second panel.
 * @returns {import("../../lib/host.js").Host}
 */
function hostFor(place, el, shell) {
  const { model } = place.notebook.context;
  return {
    writable: !model.readOnly,
    keep: (explorer, code) => keep(place, explorer, code, el),
    holds: (code) => holds(place, code),
    hasCellOf: (explorer) => hasCellOf(place, explorer),
    watch(changed) {
      model.contentChanged.connect(changed);
      return () => void model.contentChanged.disconnect(changed);
    },
    inPanel: OwnPanel.holding(el) !== undefined,
    togglePanel: shell && (() => OwnPanel.toggle(shell, place, el)),
  };
}

/** @type {import("@jupyterlab/application").JupyterFrontEndPlugin<void>} */
export const hosting = {
  id: "sysurv-widget:hosting",
  description: "Lets an explorer write to its notebook, and move to a panel of its own.",
  autoStart: true,
  optional: [INotebookTracker, ILabShell],
  /** @param {INotebookTracker | null} notebooks @param {ILabShell | null} shell */
  activate(_app, notebooks, shell) {
    /** @type {typeof import("../../lib/host.js").ASK_FOR_HOST} */
    const question = "sysurv-widget:host";
    document.addEventListener(question, (event) => {
      const { detail } = /** @type {import("../../lib/host.js").Question} */ (event);
      const place = notebooks && placeOf(notebooks, detail.el);
      if (place) detail.host = hostFor(place, detail.el, shell);
    });
  },
};
