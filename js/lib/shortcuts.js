// Undo and redo from the keyboard, anywhere in the explorer.

/**
 * Left to the browser, the keys would undo the typing in a text box that has long been left.
 * A box that is being typed in keeps them, until its text is entered.
 * @param {HTMLElement} el
 * @param {import("./panel.js").Send} send
 */
export function undoByKeyboard(el, send) {
  /** @type {EventTarget | null} */
  let typedIn = null;
  el.addEventListener("input", ({ target }) => {
    if (target instanceof HTMLInputElement && target.type === "text") typedIn = target;
  });
  /** @param {KeyboardEvent} event */
  const press = (event) => {
    const key = event.key.toLowerCase();
    if (event.target !== typedIn || key === "enter" || key === "escape") typedIn = null;
    if (typedIn || event.altKey || !(event.ctrlKey || event.metaKey)) return;
    if (key !== "z" && key !== "y") return;
    event.preventDefault();
    event.stopPropagation();
    send(key === "y" || event.shiftKey ? "redo" : "undo");
  };
  el.addEventListener("keydown", press, { capture: true });
}
