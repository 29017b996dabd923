// The scatter's canvas. Positions come once, as x, y pairs; each frame brings a byte per point.

const FAINTEST = 0.06;
const OTHERS = "rgba(140, 140, 140, 0.45)";

/** The canvas reaches this far left of and below the axes, where missing values lie. */
export const MARGIN = 0.12;
const OVERHANG = 0.03;

/**
 * @param {DataView} positions
 * @param {number} point
 */
export function pointAt(positions, point) {
  return { x: positions.getFloat32(8 * point, true), y: positions.getFloat32(8 * point + 4, true) };
}

/** The canvas's place over the plot area, as CSS. */
export const CANVAS_PLACE = `left: ${-100 * MARGIN}%; top: ${-100 * OVERHANG}%;
  width: ${100 * (1 + MARGIN + OVERHANG)}%; height: ${100 * (1 + MARGIN + OVERHANG)}%`;

/**
 * Everyone in grey, or else the members in colour: larger, in proportion to their membership.
 * @param {HTMLCanvasElement} canvas
 * @param {DataView} positions
 * @param {{membership: DataView, colour: string}} [members]
 */
export function drawPoints(canvas, positions, members) {
  const pen = canvas.getContext("2d");
  const { width, height } = canvas;
  if (!pen) return;
  pen.clearRect(0, 0, width, height);
  pen.fillStyle = members?.colour ?? OTHERS;

  const count = Math.min(members?.membership.byteLength ?? Infinity, positions.byteLength / 8);
  const crowded = count > 1500;
  const span = 1 + MARGIN + OVERHANG;
  const pixel = devicePixelRatio;
  let inForce = -1;
  for (let point = 0; point < count; point++) {
    const strength = members ? members.membership.getUint8(point) / 255 : 0;
    if (members && strength < FAINTEST) continue;
    const radius = pixel * (crowded ? 1 + 0.5 * strength : 1.7 + 0.7 * strength);
    const { x, y } = pointAt(positions, point);
    const left = ((x + MARGIN) / span) * width;
    const top = height - ((y + MARGIN) / span) * height;
    if (members && strength !== inForce) pen.globalAlpha = 0.15 + 0.75 * strength;
    inForce = strength;
    const side = Math.round(2 * radius);
    // Whole pixels need no smoothing, and so are much faster to fill.
    if (crowded) pen.fillRect(Math.round(left - radius), Math.round(top - radius), side, side);
    else {
      pen.beginPath();
      pen.arc(left, top, radius, 0, 2 * Math.PI);
      pen.fill();
    }
  }
}

/**
 * The point within a few pixels of a position, if any.
 * @param {DataView} positions
 * @param {{x: number, y: number}} to
 * @param {Element} area
 */
export function nearestPoint(positions, to, area) {
  let [nearest, least] = [/** @type {number | null} */ (null), 9];
  const { clientWidth, clientHeight } = area;
  for (let point = 0; point < positions.byteLength / 8; point++) {
    const { x, y } = pointAt(positions, point);
    const distance = Math.hypot((x - to.x) * clientWidth, (y - to.y) * clientHeight);
    if (distance < least) [nearest, least] = [point, distance];
  }
  return nearest;
}
