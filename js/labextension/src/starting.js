// The launcher's cards, the palette's commands and a data file's context menu.
import { ICommandPalette, showErrorMessage } from "@jupyterlab/apputils";
import { URLExt } from "@jupyterlab/coreutils";
import { IDefaultFileBrowser } from "@jupyterlab/filebrowser";
import { ILauncher } from "@jupyterlab/launcher";
import { INotebookTracker, NotebookActions } from "@jupyterlab/notebook";
import { ServerConnection } from "@jupyterlab/services";
import { icon } from "./icon.js";

/** @typedef {import("@jupyterlab/application").JupyterFrontEnd} App */

const CATEGORY = "Survival subgroups";
const AFTER_NOTEBOOKS = 10;
const STARTERS = [
  {
    kind: "analysis",
    card: "New analysis",
    label: "New Survival Subgroup Analysis",
    caption: "Find survival subgroups in a file or an example",
  },
  {
    kind: "playground",
    card: "Playground",
    label: "Survival Subgroup Playground",
    caption: "Search simulated subjects, where the truth is known",
  },
  {
    kind: "lessons",
    card: "Lessons",
    label: "Survival Subgroup Lessons",
    caption: "Copy the lessons to this folder, and open the quick start",
  },
];
const DATA_FILE =
  /\.(csv|tsv|tab|txt|dat|xls[xm]|parquet|dta|z?sav|xpt|sas7bdat|rds|rda|rdata|arff)(\.(gz|bz2|xz))?$/i;

// Notebook 7 opens a notebook in another tab, so the wish to run it travels through the browser's
// storage. A mark in the file would let any notebook run itself.
const runKey = (/** @type {string} */ path) => `sysurv-widget:run:${path}`;

/**
 * Have the server write a notebook (see sysurv_widget/server.py), and open it.
 * @param {App} app
 * @param {{kind: string, folder: string, file?: string}} wanted
 */
async function start(app, wanted) {
  const settings = app.serviceManager.serverSettings;
  try {
    const response = await ServerConnection.makeRequest(
      URLExt.join(settings.baseUrl, "sysurv-widget", "notebooks"),
      { method: "POST", body: JSON.stringify(wanted) },
      settings,
    );
    if (!response.headers.get("Content-Type")?.includes("json"))
      throw new Error("The Jupyter server has not loaded sysurv-widget. Restart it.");
    if (!response.ok) throw await ServerConnection.ResponseError.create(response);
    const { path, run } = await response.json();
    if (run) localStorage.setItem(runKey(path), run);
    return await app.commands.execute("docmanager:open", { path, factory: "Notebook" });
  } catch (error) {
    await showErrorMessage("The notebook could not be made", /** @type {Error} */ (error));
  }
}

/** @param {import("@jupyterlab/notebook").NotebookPanel} panel */
async function runIfJustMade(panel) {
  const { content, context, sessionContext } = panel;
  await context.ready;
  await sessionContext.ready;
  // Notebook 7's file browser makes a panel too, and discards it for the one in the new tab.
  const code = panel.isDisposed ? null : localStorage.getItem(runKey(context.path));
  if (code === null) return;
  localStorage.removeItem(runKey(context.path));
  const cells = content.widgets.filter((cell) => cell.model.sharedModel.getSource() === code);
  await NotebookActions.runCells(content, cells, sessionContext);
}

/**
 * @param {App} app
 * @param {import("@jupyterlab/filebrowser").FileBrowser} browser
 */
function offerOnDataFiles(app, browser) {
  const command = "sysurv-widget:explore-file";
  const chosen = () => {
    const [file, ...others] = browser.selectedItems();
    return file && !others.length && DATA_FILE.test(file.name) ? file.name : undefined;
  };
  app.commands.addCommand(command, {
    label: "Find survival subgroups",
    icon: icon.bindprops({ stylesheet: "menuItem" }),
    isVisible: () => chosen() !== undefined,
    execute: () => start(app, { kind: "analysis", folder: browser.model.path, file: chosen() }),
  });
  app.contextMenu.addItem({
    command,
    selector: '.jp-DirListing-item[data-isdir="false"]',
    rank: 2,
  });
}

/** @type {import("@jupyterlab/application").JupyterFrontEndPlugin<void>} */
export const starting = {
  id: "sysurv-widget:starting",
  description: "Starts an analysis, the playground or the lessons.",
  autoStart: true,
  optional: [INotebookTracker, IDefaultFileBrowser, ILauncher, ICommandPalette],
  /**
   * @param {INotebookTracker | null} notebooks
   * @param {IDefaultFileBrowser | null} browser
   * @param {ILauncher | null} launcher
   * @param {ICommandPalette | null} palette
   */
  activate(app, notebooks, browser, launcher, palette) {
    notebooks?.widgetAdded.connect((_, panel) => void runIfJustMade(panel));
    if (browser) offerOnDataFiles(app, browser);
    for (const [rank, { kind, card, label, caption }] of STARTERS.entries()) {
      const command = `sysurv-widget:${kind}`;
      app.commands.addCommand(command, {
        label: (args) => (args.isCard ? card : label),
        icon: (args) => (args.isCard ? icon : undefined),
        caption,
        execute: ({ cwd }) =>
          start(app, { kind, folder: String(cwd ?? browser?.model.path ?? "") }),
      });
      launcher?.add({
        command,
        args: { isCard: true },
        category: CATEGORY,
        categoryRank: AFTER_NOTEBOOKS,
        rank,
      });
      palette?.addItem({ command, category: CATEGORY });
    }
  },
};
