// The scatter's canvas. Positions come once, as x, y pairs; each frame brings a byte per point.

const SHADES = 8;
const OTHERS = "rgba(140, 140, 140, 0.5)";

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
 * Members are larger as well as coloured, in proportion to their membership.
 * @param {HTMLCanvasElement} canvas
 * @param {DataView} positions
 * @param {DataView} membership
 * @param {string} colour
 */
export function drawPoints(canvas, positions, membership, colour) {
  const pen = canvas.getContext("2d");
  const width = Math.round(canvas.clientWidth * devicePixelRatio);
  const height = Math.round(canvas.clientHeight * devicePixelRatio);
  if (!pen || !width) return;
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  pen.clearRect(0, 0, width, height);

  const count = Math.min(membership.byteLength, positions.byteLength / 8);
  const crowded = count > 1500;
  const span = 1 + MARGIN + OVERHANG;
  for (let shade = 0; shade <= SHADES; shade++) {
    const strength = shade / SHADES;
    const radius = devicePixelRatio * (crowded ? 1 + 0.5 * strength : 1.8 + 0.9 * strength);
    pen.fillStyle = shade ? colour : OTHERS;
    pen.globalAlpha = shade ? 0.25 + 0.65 * strength : 1;
    for (let point = 0; point < count; point++) {
      if (Math.round((membership.getUint8(point) * SHADES) / 255) !== shade) continue;
      const { x, y } = pointAt(positions, point);
      const left = ((x + MARGIN) / span) * width;
      const top = height - ((y + MARGIN) / span) * height;
      if (crowded) pen.fillRect(left - radius, top - radius, 2 * radius, 2 * radius);
      else {
        pen.beginPath();
        pen.arc(left, top, radius, 0, 2 * Math.PI);
        pen.fill();
      }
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
  let [nearest, least] = [/** @type {number | null} */ (null), 14];
  const { clientWidth, clientHeight } = area;
  for (let point = 0; point < positions.byteLength / 8; point++) {
    const { x, y } = pointAt(positions, point);
    const distance = Math.hypot((x - to.x) * clientWidth, (y - to.y) * clientHeight);
    if (distance < least) [nearest, least] = [point, distance];
  }
  return nearest;
}
