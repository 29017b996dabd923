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
 * Make an anywidget from a template.
 * @template Props, Backdrop
 * @param {(context: Context<Props, Backdrop>) => unknown} view
 * @param {(context: Context<Props, Backdrop>) => void} [after] Runs once the DOM is current, and
 *   again when the panel is resized.
 * @returns {{render: import("@anywidget/types").Render}}
 */
export function panel(view, after) {
  return {
    render({ model, el }) {
      /** @type {Send} */
      const send = (intent, details = {}) => model.send({ intent, ...details });
      const local = new Map();
      let queued = false;

      function draw() {
        queued = false;
        const [props, backdrop, help] = ["props", "backdrop", "help"].map((key) => model.get(key));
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
      model.on("change:props", redraw);
      model.on("change:backdrop", redraw);
      const resizes = new ResizeObserver(redraw);
      if (after) resizes.observe(el);
      draw();
      return () => resizes.disconnect();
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
