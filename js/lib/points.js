// The scatter's canvas. Positions come once, as x, y pairs; each frame brings a byte per point.

const FAINTEST = 0.06;
const OTHERS = "#8c8c8c";

/** The canvas reaches this far left of and below the axes, where missing values lie. */
export const MARGIN = 0.12;
const OVERHANG = 0.03;

/**
 * @param {Float32Array} positions
 * @param {number} point
 */
export function pointAt(positions, point) {
  return { x: positions[2 * point], y: positions[2 * point + 1] };
}

/** The canvas's place over the plot area, as CSS. */
export const CANVAS_PLACE = `left: ${-100 * MARGIN}%; top: ${-100 * OVERHANG}%;
  width: ${100 * (1 + MARGIN + OVERHANG)}%; height: ${100 * (1 + MARGIN + OVERHANG)}%`;

/** From the least to the most: light to dark, and told apart without colour vision. */
export const RAMP = ["#f0c23c", "#f29a3c", "#e8704f", "#d04d6a", "#a93a85", "#7b35a0"];

/**
 * @typedef {{colour: string, alpha: number, size: number, hollow?: boolean}} Look
 * @typedef {(byte: number) => Look | null} Style How to draw a point, given its byte.
 */

/** @type {Style} */
export const plain = () => ({ colour: OTHERS, alpha: 0.45, size: 0 });

/** Larger and stronger with the degree of membership. @param {string} colour @returns {Style} */
export const member = (colour) => (byte) =>
  byte / 255 < FAINTEST ? null : { colour, alpha: 0.15 + (0.75 * byte) / 255, size: byte / 255 };

/** Zero stands for no value, such as the event time of a censored subject. @type {Style} */
export const shaded = (byte) =>
  byte
    ? { colour: RAMP[Math.floor((RAMP.length * byte) / 256)], alpha: 0.9, size: 1 }
    : { colour: OTHERS, alpha: 0.5, size: 0, hollow: true };

/**
 * Add points to a canvas, those with the highest bytes last.
 * @param {HTMLCanvasElement} canvas
 * @param {Float32Array} positions
 * @param {Uint8Array | null} bytes One per point.
 * @param {Style} style
 */
export function drawPoints(canvas, positions, bytes, style) {
  const pen = canvas.getContext("2d");
  const { width, height } = canvas;
  if (!pen) return;
  const count = positions.length / 2;
  /** @type {number[][]} */
  const byByte = [];
  for (let point = 0; point < count; point++) {
    const byte = bytes?.[point] ?? 0;
    byByte[byte] ??= [];
    byByte[byte].push(point);
  }
  const crowded = count > 2500;
  const span = 1 + MARGIN + OVERHANG;
  const pixel = devicePixelRatio * Math.min(Math.max(height / devicePixelRatio / 280, 1), 1.5);
  byByte.forEach((points, byte) => {
    const look = style(byte);
    if (!look) return;
    const radius = pixel * (crowded ? 1 + 0.5 * look.size : 1.8 + 0.7 * look.size);
    const side = Math.round(2 * radius);
    Object.assign(pen, {
      fillStyle: look.colour,
      strokeStyle: look.colour,
      globalAlpha: look.alpha,
    });
    for (const point of points) {
      const { x, y } = pointAt(positions, point);
      const left = ((x + MARGIN) / span) * width;
      const top = height - ((y + MARGIN) / span) * height;
      // Whole pixels need no smoothing, and so are much faster to fill.
      if (crowded) pen.fillRect(Math.round(left - radius), Math.round(top - radius), side, side);
      else {
        pen.beginPath();
        pen.arc(left, top, radius, 0, 2 * Math.PI);
        if (look.hollow) pen.stroke();
        else pen.fill();
      }
    }
  });
}

/**
 * The point within a few pixels of a position, if any.
 * @param {Float32Array} positions
 * @param {{x: number, y: number}} to
 * @param {Element} area
 */
export function nearestPoint(positions, to, area) {
  let [nearest, least] = [/** @type {number | null} */ (null), 9];
  const { clientWidth, clientHeight } = area;
  for (let point = 0; point < positions.length / 2; point++) {
    const { x, y } = pointAt(positions, point);
    const distance = Math.hypot((x - to.x) * clientWidth, (y - to.y) * clientHeight);
    if (distance < least) [nearest, least] = [point, distance];
  }
  return nearest;
}
