// Lets an explorer fill the window, in any host. The top layer escapes the notebook's containment.

/** The outermost explorer, which has the set-up panel too. @param {Element} el @returns {HTMLElement | null} */
function wholeOf(el) {
  const whole = /** @type {HTMLElement | null} */ (el.closest(".sv-explorer"));
  return (whole?.parentElement && wholeOf(whole.parentElement)) ?? whole;
}

/** @param {Element} el */
export const fillsWindow = (el) => el.closest(".sv-explorer:popover-open") !== null;

/** @param {Element} el @param {() => void} changed Also called when Escape ends it. */
export function toggleFill(el, changed) {
  const whole = wholeOf(el);
  if (!whole) return;
  if (fillsWindow(el)) return whole.hidePopover();
  const filling = new AbortController();
  const { signal } = filling;
  /** @param {KeyboardEvent} event */
  const leave = (event) => {
    // A menu or a text box has a use of its own for Escape.
    const inUse = /** @type {Element} */ (event.target).closest("input[type=text], .sv-help");
    if (event.key === "Escape" && !event.defaultPrevented && !inUse) whole.hidePopover();
  };
  const toggled = () => {
    if (!fillsWindow(el)) {
      filling.abort();
      whole.popover = null;
    }
    changed();
  };
  whole.addEventListener("keydown", leave, { signal });
  whole.addEventListener("toggle", toggled, { signal });
  whole.popover = "manual";
  whole.showPopover();
}
