// The explorer as a Jupyter widget. The kernel sends the scene and takes the commands.
import { memos } from "../model/memo.js";
import { unpack } from "../model/unpack.js";
import * as drawer from "../views/drawer.js";
import { PARTS } from "../views/screen.js";
import * as tabs from "../views/tabs.js";
import * as toolbar from "../views/toolbar.js";
import { plotter } from "./bqplot.js";
import { run } from "./run.js";

/** @typedef {import("@anywidget/types").AnyModel} Model */

const { bars, timeline, ...upper } = PARTS;
const ALL_PARTS = { toolbar, ...upper, tabs, bars, timeline, drawer };

/** @param {{name: string, type: string}} file @param {BlobPart[]} content */
function save({ name, type }, content) {
  const href = URL.createObjectURL(new Blob(content, { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Each field of the scene is a trait, and so is each column. @param {Model} model */
function sceneOf(model) {
  const memo = memos();
  const read = (/** @type {string} */ key) =>
    memo(key, [model.get(key)], () => unpack(model.get(key)));
  return () => {
    /** @type {{fields: string[], columns: string[]} | null} */
    const traits = model.get("scene");
    if (!traits) return null;
    const columns = traits.columns.map(read);
    const fields = traits.fields.map((field) => [field, read(`scene_${field}`)]);
    return { ...Object.fromEntries(fields), columns: memo("columns", columns, () => columns) };
  };
}

/** @param {Model} model */
function connect(model) {
  /** @type {Set<HTMLElement>} */
  const views = new Set();
  // Of several pages that show one explorer, only the one that asked for a file saves it.
  let awaitedFiles = 0;
  const awaitFiles = (/** @type {number} */ count) => {
    awaitedFiles = count;
    for (const el of views) el.classList.toggle("sv-saving", count > 0);
  };
  /** @param {string} reference */
  const figure = (reference) =>
    plotter(
      /** @type {Promise<any>} */ (
        model.widget_manager.get_model(reference.replace("IPY_MODEL_", ""))
      ),
    );
  const plotters = Object.fromEntries(
    Object.entries(model.get("figures")).map(([name, reference]) => [name, figure(reference)]),
  );
  const { update, mount } = run({
    scene: sceneOf(model),
    given: () =>
      Object.fromEntries(
        Object.keys(ALL_PARTS).map((name) => [
          name,
          { props: model.get(`${name}_props`), backdrop: model.get(`${name}_backdrop`) },
        ]),
      ),
    help: () => model.get("help"),
    parts: ALL_PARTS,
    command(intent, details) {
      if (intent === "download") awaitFiles(awaitedFiles + 1);
      model.send({ intent, ...details });
    },
    plot: (name, plot) => plotters[name](plot),
  });
  model.on("change", update);
  model.on("msg:custom", (file, content) => {
    if (!awaitedFiles) return;
    awaitFiles(awaitedFiles - 1);
    if (content.length) save(file, /** @type {BlobPart[]} */ (content));
  });
  let shown = false;
  return (/** @type {HTMLElement} */ el) => {
    const stop = mount(el);
    if (!shown) model.send({ intent: "open_page" });
    shown = true;
    views.add(el);
    model.send({ intent: "seen" });
    return () => {
      views.delete(el);
      stop();
    };
  };
}

/** All views of one explorer share its figures, and so its playhead too. */
export function widget() {
  /** @type {ReturnType<typeof connect>} */
  let show;
  return {
    initialize(/** @type {{model: Model}} */ { model }) {
      show = connect(model);
    },
    render: (/** @type {{el: HTMLElement}} */ { el }) => show(el),
  };
}
