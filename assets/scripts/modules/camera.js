// Pan and zoom. Both sides move together, and the server never hears of it.

/** @import {Plot, Point} from "scf-explorer/types.js" */

const MOST_ZOOM = 60
export const WHOLE_MATRIX = {across: 0, down: 0, span: 1}
// A matrix is not zoomed in beyond this many rows.
const FEWEST_ROWS = 10

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high)

/**
 * From a network's units to the pixels of its plot.
 * @param {Plot} plot
 */
export function lensOf(plot) {
  const {x_range: across, y_range: up} = plot.figure
  const [scale, left, top] = [(plot.unit ?? 0) * plot.zoom, across.start, up.end]
  const [width, height] = [(across.end - left) * scale, (top - up.start) * scale]
  return {
    scale,
    width,
    height,
    /** @type {(x: number) => number} */
    x: (x) => (x - left) * scale,
    /** @type {(y: number) => number} */
    y: (y) => (top - y) * scale,
    /** @type {(x: number, y: number) => boolean} */
    sees: (x, y) => x >= left && x <= across.end && y <= top && y >= up.start,
    /** @type {(x: number, y: number) => Point} */
    toData: (x, y) => [left + x / scale, top - y / scale],
  }
}

/** @typedef {ReturnType<typeof lensOf>} Lens */

/**
 * @param {Plot} plot
 * @param {number} zoom
 * @param {number[]} shift
 */
function aim(plot, zoom, shift) {
  const [left, bottom, right, top] = plot.box ?? [0, 0, 0, 0]
  const reach = [right - left, top - bottom].map((span) => (span / 2) * Math.min(zoom - 1, 1))
  Object.assign(plot, {zoom, shift: shift.map((along, axis) => clamp(along, -reach[axis], reach[axis]))})
}

/**
 * Bring a point of a network to the middle.
 * @param {Plot} plot
 * @param {Point} point
 * @param {number} zoom
 */
export function centreOn(plot, point, zoom) {
  const box = plot.box ?? [0, 0, 0, 0]
  const shift = point.map((at, axis) => at - (box[axis] + box[axis + 2]) / 2)
  aim(plot, clamp(zoom, 1, MOST_ZOOM), shift)
}

/**
 * Zoom by a factor about a point, and then drag by some pixels. The point is in pixels from the plot's middle.
 * @param {Plot} plot
 * @param {{factor?: number, about?: Point, by?: Point}} move
 * @param {number} rows Of a matrix.
 */
export function moveCamera(plot, {factor = 1, about = [0, 0], by = [0, 0]}, rows) {
  const unit = plot.unit ?? 1
  if (plot.kind === "network") {
    const zoom = clamp(plot.zoom * factor, 1, MOST_ZOOM)
    const moved = [0, 1].map((axis) => (about[axis] / plot.zoom - (about[axis] + by[axis]) / zoom) / unit)
    aim(plot, zoom, [plot.shift[0] + moved[0], plot.shift[1] - moved[1]])
    return
  }
  const [before, box] = [plot.window ?? WHOLE_MATRIX, plot.box ?? [0, 0, 1, 1]]
  const span = clamp(before.span / factor, Math.min(FEWEST_ROWS / rows, 1), 1)
  const shares = [(box[0] + box[2]) / 2 + about[0] / unit, 1 - (box[1] + box[3]) / 2 + about[1] / unit]
  const [across, down] = [before.across, before.down].map((start, axis) =>
    clamp(start + clamp(shares[axis], 0, 1) * (before.span - span) - (by[axis] / unit) * span, 0, 1 - span),
  )
  plot.window = {across, down, span}
}

/** @param {Plot} plot */
export function resetCamera(plot) {
  plot.resetZoom()
  plot.window = WHOLE_MATRIX
}

/** @param {Plot} plot */
export function isZoomed(plot) {
  return plot.zoom > 1 || (plot.window?.span ?? 1) < 1
}
