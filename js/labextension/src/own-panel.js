// The explorer in a panel beside its notebook. Its one view moves there, and so keeps its state.
import { DockPanel, Panel, Widget } from "@lumino/widgets";
import { icon } from "./icon.js";

/** @typedef {import("./cells.js").Place} Place */

// The widths at which the explorer's plots stand side by side, and at which it was designed.
const [LEAST_WIDTH, FULL_WIDTH] = [690, 870];
const NOTEBOOK_WIDTH = 400;

/** @type {Set<OwnPanel>} */
const opened = new Set();
let nMade = 0;

export class OwnPanel extends Panel {
  /** @param {Element} el */
  static holding(el) {
    return [...opened].find((panel) => panel.node.contains(el));
  }

  /**
   * @param {import("@jupyterlab/application").ILabShell} shell
   * @param {Place} place
   * @param {Element} el
   */
  static toggle(shell, place, el) {
    const open = OwnPanel.holding(el);
    if (open) return open.close();
    const { outputArea } = /** @type {import("@jupyterlab/cells").CodeCell} */ (place.cell);
    const output = outputArea.widgets.find((each) => each.node.contains(el));
    if (!(output instanceof Panel)) return;
    const panel = new OwnPanel(place, output);
    shell.add(panel, "main", { ref: place.notebook.id, mode: "split-right" });
    widen(panel);
    shell.activateById(panel.id);
  }

  /**
   * @param {Place} place
   * @param {Panel} output A prompt, then the widget.
   */
  constructor(place, output) {
    super();
    this.place = place;
    this.output = output;
    this.explorer = output.widgets[output.widgets.length - 1];
    this.standIn = standIn(() => this.close());
    this.id = `sysurv-widget-panel-${++nMade}`;
    this.node.tabIndex = -1;
    this.addClass("sv-own-panel");
    const label = `Subgroups: ${place.notebook.title.label}`;
    Object.assign(this.title, { label, icon, closable: true });
    this.addWidget(this.explorer);
    output.addWidget(this.standIn);
    // The cell was run again, cleared or deleted, or the notebook was closed.
    this.standIn.disposed.connect(() => this.dispose());
    opened.add(this);
  }

  onActivateRequest() {
    this.node.focus();
  }

  onCloseRequest() {
    this.output.addWidget(this.explorer);
    this.standIn.dispose();
  }

  dispose() {
    opened.delete(this);
    super.dispose();
  }
}

/** On a laptop, half of the room is too little. @param {Widget} panel */
function widen(panel) {
  const dock = panel.parent;
  if (!(dock instanceof DockPanel)) return;
  const layout = dock.saveLayout();
  const split = layout.main;
  if (split?.type !== "split-area" || split.children.length !== 2) return;
  const [, right] = split.children;
  if (right.type !== "tab-area" || !right.widgets.includes(panel)) return;
  const room = dock.node.clientWidth;
  const width = Math.max(LEAST_WIDTH, Math.min(FULL_WIDTH, room - NOTEBOOK_WIDTH), room / 2);
  const share = Math.min(width / room, 0.75);
  split.sizes = [1 - share, share];
  dock.restoreLayout(layout);
}

/** @param {() => void} bringBack */
function standIn(bringBack) {
  const widget = new Widget();
  widget.addClass("sv-stand-in");
  const button = Object.assign(document.createElement("button"), {
    className: "jp-mod-styled jp-mod-reject",
    textContent: "Bring it back",
    onclick: bringBack,
  });
  widget.node.append("The explorer is in a panel of its own.", button);
  return widget;
}
