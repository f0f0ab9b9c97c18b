// Fill a plot's layers, and spare Bokeh any that have not changed: each one costs it a repaint of the whole plot.

/** @import {Columns, Plot} from "scf-explorer/types.js" */

export const INK = "#1f2933"
export const DIMMED = "#dde2e7"
// In per cent. A node that is less sure of its cluster than this gets a ring.
export const SURE = 90
export const SMALLEST_FONT = 6.5
export const FONT_FAMILY = "Inter, system-ui, -apple-system, Segoe UI, Roboto, Helvetica, Arial, sans-serif"

/** @type {WeakMap<object, string>} */
const contents = new WeakMap()

/**
 * Replace all of a layer's glyphs. Each row has a value for every column.
 * @param {Plot} plot
 * @param {string} layer
 * @param {Record<string, unknown>[]} rows
 */
export function fill(plot, layer, rows) {
  const [renderer, content] = [plot.layers[layer], JSON.stringify(rows)]
  if (contents.get(renderer) === content) return
  contents.set(renderer, content)
  const names = Object.keys(rows[0] ?? renderer.data_source.data)
  plot.set(layer, Object.fromEntries(names.map((name) => [name, rows.map((row) => row[name])])))
}

/** @param {string} ink */
export function channels(ink) {
  return [1, 3, 5].map((at) => Number.parseInt(ink.slice(at, at + 2), 16))
}

/**
 * The colour mixed with white.
 * @param {string} ink
 * @param {number} strength
 */
export function tint(ink, strength) {
  const mixed = channels(ink).map((part) => Math.round(255 - (255 - part) * strength))
  return `#${mixed.map((part) => part.toString(16).padStart(2, "0")).join("")}`
}

/**
 * The colour of text that can be read on this one.
 * @param {string} ground
 */
export function inkOn(ground) {
  const [red, green, blue] = channels(ground)
  return 0.3 * red + 0.59 * green + 0.11 * blue > 140 ? INK : "#ffffff"
}

/**
 * The radius and width of the ring round a doubtful node, in pixels.
 * @param {number} radius The node's.
 */
export function ringOf(radius) {
  const width = Math.min(Math.max(0.3 * radius, 1.5), 4)
  return {reach: 1.3 * radius + width + 0.5, width}
}

/** @param {number} pixels */
export function fontOf(pixels) {
  return `${pixels < SMALLEST_FONT ? 0 : pixels.toFixed(1)}px`
}
