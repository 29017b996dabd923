// "Keep in notebook". A cell's metadata records what was written to it, and by which explorer.

/**
 * @typedef {import("@jupyterlab/cells").Cell} Cell
 * @typedef {{notebook: import("@jupyterlab/notebook").NotebookPanel, cell: Cell}} Place
 *   A notebook, and the cell whose output the explorer is.
 * @typedef {{written?: string, explorer?: string}} Mark
 */

const KEY = "sysurv";
// The notebook lays a changed cell out over several frames.
const SETTLING_MS = 400;

/** @param {Cell} cell @returns {Mark} */
const markOf = (cell) => cell.model.getMetadata(KEY) ?? {};
/** @param {Cell} cell */
const sourceOf = (cell) => cell.model.sharedModel.getSource();
/** @param {Place} place */
const codeCells = ({ notebook }) =>
  notebook.content.widgets.filter((cell) => cell.model.type === "code");

/** @param {Cell} cell */
const isUntouched = (cell) =>
  markOf(cell).written === sourceOf(cell) && cell.model.getMetadata("editable") !== false;

/** @param {Place} place @param {string} explorer */
const cellOf = (place, explorer) =>
  codeCells(place).findLast((cell) => markOf(cell).explorer === explorer);

/** @param {Place} place @param {string} explorer */
export const hasCellOf = (place, explorer) => cellOf(place, explorer) !== undefined;

/** @param {Place} place @param {string} code */
export const holds = (place, code) =>
  codeCells(place).some((cell) => sourceOf(cell).includes(code));

/**
 * Write to the cell that this explorer wrote before, or else to the one that made it, if that is
 * ours too. A cell that the user wrote or edited is left alone, and a new one goes below it.
 * @param {Place} place @param {string} explorer @param {string} code @param {Element} el
 * @returns {import("../../lib/host.js").Kept}
 */
export function keep(place, explorer, code, el) {
  const earlier = cellOf(place, explorer);
  const cell = earlier ?? place.cell;
  const mark = { written: code, explorer };
  holdInView(el);
  if (isUntouched(cell)) {
    cell.model.sharedModel.setSource(code);
    cell.model.setMetadata(KEY, mark);
    return "updated";
  }
  const { content, context } = place.notebook;
  context.model.sharedModel.insertCell(content.widgets.indexOf(cell) + 1, {
    cell_type: "code",
    source: code,
    metadata: { trusted: true, [KEY]: mark },
  });
  return markOf(cell).written === undefined ? "added" : "spared";
}

/**
 * A cell that grows above the explorer would push it from under the pointer.
 * @param {Element} el
 */
function holdInView(el) {
  const scroller = el.closest(".jp-WindowedPanel-outer");
  const top = el.getBoundingClientRect().top;
  const until = performance.now() + SETTLING_MS;
  const restore = () => {
    if (!scroller || !el.isConnected) return;
    scroller.scrollTop += el.getBoundingClientRect().top - top;
    if (performance.now() < until) requestAnimationFrame(restore);
  };
  requestAnimationFrame(restore);
}
