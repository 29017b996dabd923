// What every panel shares: it draws the props that Python sends, and sends intents back.
import { render } from "lit-html";

/** @typedef {(intent: string, details?: Record<string, unknown>) => void} Send */

/**
 * @template Props
 * @template [Backdrop=unknown]
 * @typedef {object} Context
 * @property {Props} props What may change with every frame.
 * @property {Backdrop} backdrop What is large and rarely changes.
 * @property {string} help
 * @property {Send} send
 * @property {HTMLElement} el
 * @property {Map<string, unknown>} local State that only this view needs, such as a fold.
 * @property {() => void} redraw
 */

/**
 * @template Props, Backdrop
 * @typedef {object} Part
 * @property {(context: Context<Props, Backdrop>) => unknown} view
 * @property {(context: Context<Props, Backdrop>) => void} [after] Runs once the DOM is current,
 *   and again when the element is resized, which `local` then holds under "resized".
 */

/**
 * Keep an element in step with a model's props and backdrop. Returns the function that ends this.
 * @template Props, Backdrop
 * @param {Part<Props, Backdrop>} part
 * @param {{model: import("@anywidget/types").AnyModel, el: HTMLElement, send: Send}} place
 * @param {string} [prefix] Of the traits' names, where one model holds several parts.
 */
export function mount({ view, after }, { model, el, send }, prefix = "") {
  const keys = ["props", "backdrop", "help"].map((key) => prefix + key);
  const local = new Map();
  let queued = false;

  function draw() {
    queued = false;
    const [props, backdrop, help] = keys.map((key) => model.get(key));
    if (!Object.keys(props).length) return;
    const context = { props, backdrop, help, send, el, local, redraw };
    render(view(context), el);
    after?.(context);
  }

  // Props and backdrop arrive in one message but as two events.
  function redraw() {
    if (!queued) queueMicrotask(draw);
    queued = true;
  }

  // Otherwise the notebook takes arrows and letters as its own commands. Its shortcuts match
  // the focused element itself, so a mark on the panel around it would not be seen.
  el.addEventListener("focusin", (event) => {
    control(event).dataset.lmSuppressShortcuts = "true";
  });
  for (const key of keys) model.on(`change:${key}`, redraw);
  const resizes = new ResizeObserver(() => {
    local.set("resized", true);
    redraw();
  });
  if (after) resizes.observe(el);
  draw();
  return () => resizes.disconnect();
}

/**
 * Make an anywidget from a template.
 * @template Props, Backdrop
 * @param {Part<Props, Backdrop>["view"]} view
 * @param {Part<Props, Backdrop>["after"]} [after]
 * @returns {{render: import("@anywidget/types").Render}}
 */
export function panel(view, after) {
  return {
    render({ model, el }) {
      /** @type {Send} */
      const send = (intent, details = {}) => model.send({ intent, ...details });
      return mount({ view, after }, { model, el, send });
    },
  };
}

/**
 * The form control that an event came from.
 * @param {Event} event
 */
export function control(event) {
  return /** @type {HTMLInputElement} */ (event.target);
}

/** @param {number} share */
export function percent(share) {
  return `${(100 * share).toFixed(2)}%`;
}
