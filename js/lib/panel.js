// What every panel shares: it draws the props that it is given, and sends intents back.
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
 * Draw a part in an element. `show` draws it again, unless its content is the same objects.
 * @template Props, Backdrop
 * @param {Part<Props, Backdrop>} part
 * @param {HTMLElement} el
 * @param {Send} send
 */
export function mount({ view, after }, el, send) {
  const local = new Map();
  /** @type {Pick<Context<Props, Backdrop>, "props" | "backdrop" | "help"> | null} */
  let content = null;
  let queued = false;

  function draw() {
    queued = false;
    if (!content) return;
    const context = { ...content, send, el, local, redraw };
    render(view(context), el);
    after?.(context);
  }

  function redraw() {
    if (!queued) queueMicrotask(draw);
    queued = true;
  }

  // Otherwise the notebook takes arrows and letters as its own commands. Its shortcuts match
  // the focused element itself, so a mark on the panel around it would not be seen.
  el.addEventListener("focusin", (event) => {
    control(event).dataset.lmSuppressShortcuts = "true";
  });
  const resizes = new ResizeObserver(() => {
    local.set("resized", true);
    redraw();
  });
  if (after) resizes.observe(el);
  return {
    /** @param {Props} props @param {Backdrop} backdrop @param {string} help */
    show(props, backdrop, help) {
      if (content && content.props === props && content.backdrop === backdrop) return;
      content = Object.keys(props ?? {}).length ? { props, backdrop, help } : null;
      redraw();
    },
    stop: () => resizes.disconnect(),
  };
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
      const { show, stop } = mount({ view, after }, el, send);
      const draw = () => show(model.get("props"), model.get("backdrop"), model.get("help"));
      for (const key of ["props", "backdrop"]) model.on(`change:${key}`, draw);
      draw();
      return stop;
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
