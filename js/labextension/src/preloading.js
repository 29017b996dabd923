// While the user reads a notebook that begins by importing the package, its kernel gets ready.
import { INotebookTracker, NotebookActions } from "@jupyterlab/notebook";

/** @typedef {import("@jupyterlab/notebook").NotebookPanel} NotebookPanel */

// Only a first statement counts, as an earlier one might install or configure the libraries.
const BEGINS_WITH_US = /^(\s*#.*\n)*\s*(from|import|%load_ext) sysurv_widget\b/;
// The functions of sysurv_widget/widget/warm_up.py. A cell that is run waits for one of them at most.
const STEPS = ["load_screen", "load_torch", "load_search", "load_checks"];

/**
 * Opening a notebook must not run what lies beside it, so its folder is off the path meanwhile.
 * @param {string} step
 */
function codeFor(step) {
  const program = `
import os, sys
path = sys.path[:]
sys.path[:] = [each for each in path if os.path.realpath(each) != os.path.realpath(".")]
try:
    if not os.path.exists("sysurv_widget"):
        from sysurv_widget.widget.warm_up import ${step}
        ${step}()
finally:
    sys.path[:] = path
`;
  return `exec(${JSON.stringify(program)}, {})`;
}

/** @param {NotebookPanel} panel @param {WeakSet<object>} inUse Notebooks that have run a cell. */
async function preload({ content, context, sessionContext }, inUse) {
  await context.ready;
  await sessionContext.ready;
  const kernel = sessionContext.session?.kernel;
  const first = content.widgets.find((cell) => cell.model.type === "code");
  if (!kernel || !BEGINS_WITH_US.test(first?.model.sharedModel.getSource() ?? "")) return;
  if ((await kernel.info).language_info.name !== "python") return;
  for (const step of STEPS) {
    if (inUse.has(content) || kernel.isDisposed) return;
    const request = { code: codeFor(step), silent: true, stop_on_error: false };
    if ((await kernel.requestExecute(request).done).content.status !== "ok") return;
  }
}

/** @type {import("@jupyterlab/application").JupyterFrontEndPlugin<void>} */
export const preloading = {
  id: "sysurv-widget:preloading",
  description: "Loads the package in a notebook's kernel before its first cell is run.",
  autoStart: true,
  optional: [INotebookTracker],
  /** @param {INotebookTracker | null} notebooks */
  activate(_app, notebooks) {
    if (!notebooks) return;
    const inUse = new WeakSet();
    NotebookActions.executionScheduled.connect((_, { notebook }) => void inUse.add(notebook));
    // A restart or a shutdown rejects the request, and the first cell then loads what it needs.
    notebooks.widgetAdded.connect((_, panel) => void preload(panel, inUse).catch(() => {}));
  },
};
