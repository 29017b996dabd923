// Draws a plot as SVG, for a host that has no bqplot.
import { html, nothing, render, svg } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { percent } from "../lib/panel.js";
import { placeIn } from "../model/steps.js";

/** @typedef {import("../views/props/all.js").Plot} Plot */

const SIDE = 1000;

/** @param {import("../views/props/all.js").Line} line @param {boolean | undefined} stepped @param {Plot} plot */
function outline({ x, y }, stepped, plot) {
  let [path, broken] = ["", true];
  for (const [k, height] of y.entries()) {
    const across = (SIDE * placeIn(plot.x.span, x[k])).toFixed(1);
    const down = (SIDE * (1 - placeIn(plot.y.span, height))).toFixed(1);
    if (!Number.isNaN(height))
      path += stepped && !broken ? `H${across}V${down}` : `${broken ? "M" : "L"}${across} ${down}`;
    broken = Number.isNaN(height);
  }
  return path;
}

/** @param {import("../views/props/all.js").Layer} layer @param {Plot} plot */
const paths = ({ lines, width, stepped, dashed }, plot) =>
  lines.map((line) => {
    const { colour, fill, opacity = 1 } = line;
    const paint = fill
      ? `fill: ${colour}; opacity: ${fill}`
      : `stroke: ${colour}; opacity: ${opacity}`;
    return svg`<path d=${outline(line, stepped, plot)} style=${paint} stroke-width=${width}
      stroke-dasharray=${dashed ? "4 3" : nothing} />`;
  });

/** @param {import("../views/props/all.js").PlotAxis} axis @param {"x" | "y"} along */
const ticks = ({ span, ticks, grid }, along) =>
  ticks.map(([value, text]) => {
    const at = `--sv-at: ${percent(placeIn(span, value))}`;
    return html`${grid ? html`<i class="sv-grid-${along}" style=${at}></i>` : nothing}
      <span class="sv-tick sv-tick-${along}" style=${at}>${text}</span>`;
  });

/** @param {HTMLElement} figure @param {Plot} plot */
export function drawPlot(figure, plot) {
  const { margin, x, y, layers } = plot;
  const inset = [margin.top, margin.right, margin.bottom, margin.left].map(
    (side) => `${side - 1}px`,
  );
  render(
    html`<div class="sv-drawing" style="inset: ${inset.join(" ")}">
      ${guard([x, y], () => [ticks(x, "x"), ticks(y, "y")])}
      <svg viewBox="0 0 ${SIDE} ${SIDE}" preserveAspectRatio="none" aria-hidden="true">
        ${layers.map((layer) => guard([layer, x, y], () => paths(layer, plot)))}</svg></div>`,
    figure,
  );
}
