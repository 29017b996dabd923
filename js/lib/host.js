// What the JupyterLab extension does for an explorer. The two are built apart, and meet in an event.

/**
 * @typedef {"updated" | "added" | "spared"} Kept "spared" is added, below a cell that was edited.
 * @typedef {object} Host
 * @property {boolean} writable
 * @property {(explorer: string, code: string) => Kept} keep
 * @property {(code: string) => boolean} holds Whether a cell has this code.
 * @property {(explorer: string) => boolean} hasCellOf Whether this explorer has written a cell.
 * @property {(changed: () => void) => () => void} watch Returns the function that ends this.
 * @property {boolean} inPanel
 * @property {(() => void) | null} togglePanel
 * @typedef {CustomEvent<{el: Element, host: Host | null}>} Question
 */

export const ASK_FOR_HOST = "sysurv-widget:host";

/**
 * Null without the extension, and for an element that is in no notebook.
 * @param {Element} el
 */
export function hostOf(el) {
  /** @type {Question} */
  const question = new CustomEvent(ASK_FOR_HOST, { detail: { el, host: null } });
  document.dispatchEvent(question);
  return question.detail.host;
}
