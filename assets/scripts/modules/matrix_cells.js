// The part of a matrix that is in view. Zoomed in, it is worked out afresh from the edges or the states.

import {clamp, WHOLE_MATRIX} from "scf-explorer/camera.js"
import {unpacked} from "scf-explorer/scene.js"

/** @import {Graph, Side} from "scf-explorer/scene.js" */
/** @import {Numbers, Plot, SentCells, SentMatrix} from "scf-explorer/types.js" */

const MOST_BINS = 200
// As `shade_codes` in screen/views/matrix_plot.py has them.
const [NEGATIVE, UNKNOWN] = [256, 512]
const LIGHTEST_TIE = 0.15

/**
 * From −1 to 1, or NaN for an unknown pair.
 * @param {number} code
 */
export function shadeOf(code) {
  return code === UNKNOWN ? Number.NaN : (code < NEGATIVE ? code : NEGATIVE - code) / 255
}

/**
 * What an edge adds to its cell, as in drawing/shading.py.
 * @type {(graph: Graph, sent: SentMatrix, edge: number) => number}
 */
function toneOf({sources, targets, weights}, {edge_model, logs}, edge) {
  if (!weights || edge_model === "bernoulli") return 1
  if (edge_model !== "poisson" && sources[edge] === targets[edge]) return 0
  if (!logs) return weights[edge]
  const log = Math.log(Math.abs(weights[edge]))
  let climbed = 0
  for (let step = 1; step < logs.length; step++) climbed += clamp((log - logs[step - 1]) / (logs[step] - logs[step - 1]), 0, 1)
  return Math.sign(weights[edge]) * (logs.length > 1 ? LIGHTEST_TIE + ((1 - LIGHTEST_TIE) * climbed) / (logs.length - 1) : 1)
}

/** @type {WeakMap<SentCells, {states: Numbers, shares: Numbers}>} */
const unpackedStates = new WeakMap()

export class MatrixInView {
  /**
   * A row is a node's or, among densities, a cluster's.
   * @param {Graph} graph
   * @param {Side} side
   * @param {SentMatrix} sent
   * @param {Plot} plot
   */
  constructor(graph, side, sent, plot) {
    const {across, down, span} = plot.window ?? WHOLE_MATRIX
    this.graph = graph
    this.side = side
    this.sent = sent
    this.isOfNodes = sent.kind !== "densities"
    this.order = unpacked(sent.order)
    this.count = this.isOfNodes ? this.order.length : sent.blocks.length
    this.size = clamp(Math.round(span * this.count), 1, this.count)
    this.firsts = [down, across].map((share) => Math.min(Math.round(share * this.count), this.count - this.size))
    const sizes = sent.blocks.map(() => (this.isOfNodes ? 0 : 1))
    const placeOf = new Map(sent.blocks.map((cluster, place) => [cluster, place]))
    /** Each node's row. */
    this.rows = new Uint32Array(this.order.length)
    /** @type {number[]} Where each block begins, and where the last ends. */
    this.starts = [0]
    this.order.forEach((node, row) => {
      const place = placeOf.get(side.clusters[node]) ?? 0
      this.rows[node] = this.isOfNodes ? row : place
      if (this.isOfNodes) sizes[place]++
    })
    for (const size of sizes) this.starts.push(this.starts[this.starts.length - 1] + size)
    /** Top row first, as codes for `shadeOf`. */
    this.shades = this.size === this.count ? side.shades : this.#zoomedShades()
    this.bins = Math.round(Math.sqrt(this.shades.length))
  }

  /**
   * How far down (axis 0) or across (axis 1) the square a row begins, kept to the square.
   * @param {number} row
   * @param {number} axis
   */
  share(row, axis) {
    return clamp((row - this.firsts[axis]) / this.size, 0, 1)
  }

  /** @param {number} row */
  clusterIn(row) {
    return this.isOfNodes ? this.side.clusters[this.order[row]] : this.sent.blocks[row]
  }

  #zoomedShades() {
    const {shades, cells} = this.side
    const [bins, sent] = [Math.min(this.size, MOST_BINS), Math.round(Math.sqrt(shades.length))]
    if (sent < this.count && this.sent.kind === "adjacency" && this.graph.whole) return this.#fromEdges(bins)
    // Each bin is stood for by its middle row.
    const [rows, columns] = this.firsts.map((first) => Array.from({length: bins}, (_, bin) => first + Math.floor(((bin + 0.5) * this.size) / bins)))
    if (cells.states && cells.shares) {
      if (!unpackedStates.has(cells)) unpackedStates.set(cells, {states: unpacked(cells.states), shares: unpacked(cells.shares)})
      return this.#fromStates(rows, columns)
    }
    const binOf = (/** @type {number} */ row) => Math.floor((row * sent) / this.count)
    return Uint16Array.from(rows.flatMap((row) => columns.map((column) => shades[binOf(row) * sent + binOf(column)])))
  }

  /** @param {number} bins */
  #fromEdges(bins) {
    const {graph, sent} = this
    const [sums, gaps] = [new Float64Array(bins * bins), new Float64Array(bins * bins)]
    /** @type {(node: number, axis: number) => number} */
    const binOf = (node, axis) => Math.floor(((this.rows[node] - this.firsts[axis]) * bins) / this.size)
    /** @type {(cells: Float64Array, ends: {sources: Numbers, targets: Numbers}, amountOf: (pair: number) => number) => void} */
    const addUp = (cells, {sources, targets}, amountOf) => {
      const add = (/** @type {number} */ from, /** @type {number} */ to, /** @type {number} */ pair) => {
        const [row, column] = [binOf(from, 0), binOf(to, 1)]
        if (row >= 0 && row < bins && column >= 0 && column < bins) cells[row * bins + column] += amountOf(pair)
      }
      for (let pair = 0; pair < sources.length; pair++) {
        add(sources[pair], targets[pair], pair)
        if (!graph.directed && sources[pair] !== targets[pair]) add(targets[pair], sources[pair], pair)
      }
    }
    addUp(sums, graph, (edge) => toneOf(graph, sent, edge))
    addUp(gaps, graph.unknown, () => 1)
    const [nodes, silent] = [this.order, graph.unknown.silent].map((some) =>
      [0, 1].map((axis) => {
        const counts = new Uint32Array(bins)
        for (const node of some) if (binOf(node, axis) >= 0 && binOf(node, axis) < bins) counts[binOf(node, axis)]++
        return counts
      }),
    )
    const means = sums.map((sum, cell) => {
      const [row, column] = [Math.floor(cell / bins), cell % bins]
      const pairs = nodes[0][row] * nodes[1][column]
      const unknown = gaps[cell] + silent[0][row] * (graph.directed ? nodes : silent)[1][column]
      return 2 * unknown > pairs ? Number.NaN : sum / (pairs - unknown)
    })
    const filled = means.filter(Boolean).map(Math.abs).sort()
    const darkest = filled[Math.floor(0.99 * filled.length)] ?? 1
    return Uint16Array.from(means, (mean) => (Number.isNaN(mean) ? UNKNOWN : (mean < 0 ? NEGATIVE : 0) + 255 * Math.min(Math.abs(mean) / darkest, 1) ** sent.power))
  }

  /**
   * @param {number[]} rows
   * @param {number[]} columns
   */
  #fromStates(rows, columns) {
    const {states, shares} = unpackedStates.get(this.side.cells) ?? {states: [], shares: []}
    const together = new Float32Array(rows.length * columns.length)
    for (let state = 0; state < shares.length; state++) {
      const [down, across] = [rows, columns].map((some) => Uint32Array.from(some, (row) => states[state * this.count + this.order[row]]))
      for (let row = 0; row < down.length; row++) {
        for (let column = 0; column < across.length; column++) {
          if (down[row] === across[column]) together[row * across.length + column] += shares[state]
        }
      }
    }
    return Uint8Array.from(together, (share) => Math.round(255 * Math.min(share, 1)))
  }
}
