// Draws a plot in a bqplot figure by setting its models here, so that the kernel hears nothing.

/**
 * @typedef {import("../views/props/all.js").Plot} Plot
 * @typedef {{get: (key: string) => any, set_state: (state: object) => void}} Model
 */

/** @param {Model} model @param {import("../views/props/all.js").PlotAxis} axis */
function setAxis(model, { span: [min, max], ticks, grid }) {
  model.get("scale").set_state({ min, max });
  model.set_state({
    visible: ticks.length > 0,
    grid_lines: grid ? "solid" : "none",
    tick_labels: Object.fromEntries(ticks),
    tick_values: ticks.map(([at]) => at),
  });
}

/** @param {Model} mark @param {import("../views/props/all.js").Layer} layer */
function setLayer(mark, { lines: all, width, stepped, dashed }) {
  const lines = all.filter(({ x }) => x.length > 1);
  if (!lines.length) return mark.set_state({ visible: false, x: [], y: [] });
  mark.set_state({
    visible: true,
    x: lines.map(({ x }) => x),
    y: lines.map(({ y }) => y),
    colors: lines.map(({ colour, fill }) => (fill ? "transparent" : colour)),
    opacities: lines.map(({ opacity }) => opacity ?? 1),
    fill: "inside",
    fill_colors: lines.map(({ colour, fill }) => (fill ? colour : "none")),
    fill_opacities: lines.map(({ fill }) => fill ?? 0),
    stroke_width: width,
    line_style: dashed ? "dashed" : "solid",
    interpolation: stepped ? "step-after" : "linear",
  });
}

/**
 * Returns the function that draws in a figure, which has a mark for each layer.
 * @param {Promise<Model>} loading It fails where bqplot's extension is missing.
 */
export function plotter(loading) {
  /** @type {Model | null} */
  let figure = null;
  /** @type {Plot | null} */
  let latest = null;

  /** @param {Plot} plot @param {Plot | null} before */
  function draw(plot, before) {
    if (!figure) return;
    const [[xAxis, yAxis], marks] = [figure.get("axes"), figure.get("marks")];
    if (plot.margin !== before?.margin) figure.set_state({ fig_margin: plot.margin });
    if (plot.x !== before?.x) setAxis(xAxis, plot.x);
    if (plot.y !== before?.y) setAxis(yAxis, plot.y);
    for (const [k, layer] of plot.layers.entries())
      if (layer !== before?.layers[k] && (layer.lines.length || marks[k].get("visible")))
        setLayer(marks[k], layer);
  }

  loading.then(
    (model) => {
      figure = model.get("marks")?.[0]?.set_state ? model : null;
      if (latest) draw(latest, null);
    },
    () => {}, // The figure's own output says what is wrong.
  );
  return (/** @type {Plot} */ plot) => {
    draw(plot, latest);
    latest = plot;
  };
}
