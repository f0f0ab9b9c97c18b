// Draw a matrix on the unit square: its cells, the clusters' strips and frames, the main borders and the names.

import {squareImage} from "scf-explorer/bokeh_internals.js"
import {fill, fontOf, SMALLEST_FONT} from "scf-explorer/layers.js"
import {MatrixInView} from "scf-explorer/matrix_cells.js"

/** @import {Graph, Scene} from "scf-explorer/scene.js" */
/** @import {Change, Plot} from "scf-explorer/types.js" */

const STRIP = [0.012, 0.038]
const NAMES_END = STRIP[1] + 0.012
const BORDER = "#aab4be"
const MOST_GAPS = 24
const ALWAYS_NAMED = 40
// Up to this many clusters, their colours tell the strips apart.
const MOST_UNNUMBERED = 8
const NUMBER_PIXELS = 10
// A letter's width, as a share of its height.
const LETTER = 0.62

/** @type {WeakMap<Plot, MatrixInView>} */
export const matrices = new WeakMap()

/**
 * @param {Scene} scene
 * @param {Plot} plot
 * @param {MatrixInView} matrix
 */
function drawBlocks(scene, plot, matrix) {
  const {sent, starts, size, side} = matrix
  const isTiled = sent.kind === "adjacency"
  const gaps = Array.from({length: isTiled && size <= MOST_GAPS ? size - 1 : 0}, (_, cell) => (cell + 1) / size)
  const borders = [0, 1].map((axis) => sent.bordered.map((place) => matrix.share(starts[place], axis)).filter((at) => at % 1))
  /** @type {(down: number[], across: number[], line_color: string) => Record<string, unknown>[]} */
  const rules = (down, across, line_color) => [
    ...down.map((at) => ({left: 0, right: 1, bottom: 1 - at, top: 1 - at, line_color, line_width: 0.8})),
    ...across.map((at) => ({left: at, right: at, bottom: 0, top: 1, line_color, line_width: 0.8})),
  ]
  const lines = [...rules(gaps, gaps, "#ffffff"), ...rules(borders[0], borders[1], BORDER)]
  const fills = sent.blocks.flatMap((cluster, place) => {
    const [[top, bottom], [left, right]] = [0, 1].map((axis) => [place, place + 1].map((end) => matrix.share(starts[end], axis)))
    const [own, fill_color] = [{left, right, top: 1 - top, bottom: 1 - bottom}, side.inks[cluster]]
    const fill_alpha = !scene.litNodes || side.litClusters.has(cluster) ? 1 : 0.2
    // A frame round a small block would hide it.
    const pixels = Math.min(bottom - top, right - left) * (plot.unit ?? 0)
    if (pixels > 4) lines.push({...own, line_color: fill_color, line_width: Math.min(0.3 + pixels / 20, 1.5)})
    return [
      {...own, fill_color, fill_alpha: isTiled ? 0.16 : 0},
      {...own, left: -STRIP[1], right: -STRIP[0], fill_color, fill_alpha},
      {...own, bottom: 1 + STRIP[0], top: 1 + STRIP[1], fill_color, fill_alpha},
    ].filter((box) => box.left < box.right && box.bottom < box.top && box.fill_alpha)
  })
  fill(plot, "fills", fills)
  fill(plot, "lines", lines)
}

/**
 * The numbers of the clusters that have room, with their places along an axis.
 * @param {MatrixInView} matrix
 * @param {number} axis
 * @param {number} height
 */
function clusterNumbers(matrix, axis, height) {
  const stretches = matrix.sent.blocks.map((cluster, place) => {
    const [start, stop] = [place, place + 1].map((end) => matrix.share(matrix.starts[end], axis))
    return {text: String(cluster), at: (start + stop) / 2, length: stop - start}
  })
  /** @type {typeof stretches} */
  const numbered = []
  for (const stretch of stretches.sort((one, other) => other.length - one.length)) {
    const isClear = numbered.every(({at}) => Math.abs(at - stretch.at) >= height)
    if (stretch.length && isClear && Math.abs(stretch.at - 0.5) < 0.51 - height / 2) numbered.push(stretch)
  }
  return numbered
}

/**
 * Nodes' names if they can be read, and otherwise clusters' numbers. This fits the plot round them.
 * @param {Plot} plot
 * @param {MatrixInView} matrix
 */
function drawNames(plot, matrix) {
  const {size, count, graph, order, firsts} = matrix
  const {clientWidth, clientHeight} = plot.element
  const [pixels, isZoomed] = [Math.min(clientWidth, clientHeight) || 1, size < count]
  const isNamed = matrix.isOfNodes && (count <= ALWAYS_NAMED || (0.7 * pixels) / size >= SMALLEST_FONT + 1)
  const height = isNamed ? Math.min(0.95 / size, 0.042, 14 / pixels) : Math.min(NUMBER_PIXELS / pixels, 0.05)
  const nameOf = (/** @type {number} */ node) => graph.shorter[node] ?? graph.labels[node]
  const [down, across] = [0, 1].map((axis) => {
    if (axis && !isZoomed) return []
    if (!isNamed) return matrix.sent.blocks.length > MOST_UNNUMBERED ? clusterNumbers(matrix, axis, 1.1 * height) : []
    return Array.from(order.subarray(firsts[axis], firsts[axis] + size), (node, row) => ({text: nameOf(node), at: (row + 0.5) / size}))
  })
  // The margins do not depend on which names are in view, or the matrix would change size as it is dragged.
  const longest = isNamed ? graph.labels.reduce((most, _, node) => Math.max(most, nameOf(node).length), 0) : String(matrix.sent.blocks.length).length
  const room = (/** @type {unknown[]} */ names) => (names.length ? LETTER * height * longest + 0.015 : 0.004)
  const box = [-STRIP[1] - Math.max(room(down), 0.015), -0.008, 1.008, 1 + STRIP[1] + room(across)]
  plot.box = box
  plot.fit()
  const font = fontOf(height * (plot.unit ?? 0))
  fill(plot, "names", down.map(({text, at}) => ({x: -NAMES_END, y: 1 - at, text, font})))
  fill(plot, "tops", across.map(({text, at}) => ({x: at, y: 1 + NAMES_END, text, font})))
}

/**
 * A few rows get a band across and a band down. Many would hide the matrix, so narrow ones get a tick at its edge.
 * @param {Scene} scene
 * @param {Plot} plot
 * @param {MatrixInView} matrix
 * @param {number[]} marked
 */
function drawMarks(scene, plot, matrix, marked) {
  const own = [...new Set(marked.map((node) => matrix.rows[node]))]
  const stretches = own.map((row) => ({start: row, stop: row + 1, isWide: own.length <= 3}))
  const isLit = (/** @type {number} */ row) => (matrix.isOfNodes ? scene.litNodes?.[matrix.order[row]] : matrix.side.litClusters.has(matrix.clusterIn(row)))
  for (let start = 0; scene.litNodes && start < matrix.count; start++) {
    let stop = start
    while (stop < matrix.count && isLit(stop)) stop++
    if (stop > start) stretches.push({start, stop, isWide: stop - start >= 0.008 * matrix.size})
    start = stop
  }
  const boxes = [0, 1].flatMap((axis) =>
    stretches.flatMap(({start, stop, isWide}) => {
      const [from, to, reach] = [matrix.share(start, axis), matrix.share(stop, axis), isWide ? 1 : 0.05]
      const end = Math.max(to, from + 0.005)
      if (from === to) return []
      return axis ? {left: from, right: end, bottom: 1 - reach, top: 1} : {left: 0, right: reach, bottom: 1 - end, top: 1 - from}
    }),
  )
  fill(plot, "marks", boxes)
}

/**
 * @param {Scene} scene
 * @param {Graph} graph
 * @param {Plot} plot
 * @param {Change} change
 * @param {number[]} marked
 */
export function drawMatrix(scene, graph, plot, {moved, painted, lit}, marked) {
  const side = scene.sides[plot.side]
  let matrix = matrices.get(plot)
  if (!side.matrix) {
    matrices.delete(plot)
    return
  }
  if (moved || painted || !matrix) {
    const before = matrix?.shades
    matrix = new MatrixInView(graph, side, side.matrix, plot)
    matrices.set(plot, matrix)
    const {shades, bins} = matrix
    if (shades !== before) {
      // An image begins with its bottom row.
      const pixels = new Uint16Array(shades.length)
      for (let row = 0; row < bins; row++) pixels.set(shades.subarray(row * bins, (row + 1) * bins), (bins - 1 - row) * bins)
      plot.set("cells", {image: [squareImage(pixels)]})
    }
    drawNames(plot, matrix)
  }
  if (moved || plot.pending.numbers) plot.scaleText("numbers")
  if (moved || painted || lit) drawBlocks(scene, plot, matrix)
  drawMarks(scene, plot, matrix, marked)
}
