// The part of a matrix that is in view. Zoomed in, it is worked out afresh from the edges or the states.

import {clamp, WHOLE_MATRIX} from "scf-explorer/camera.js"
import {unpacked} from "scf-explorer/scene.js"

/** @import {Graph, Side} from "scf-explorer/scene.js" */
/** @import {Numbers, Plot, SentCells, SentMatrix} from "scf-explorer/types.js" */

const MOST_BINS = 200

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
    /** Top row first, from 0 to 255. */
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
    return Uint8Array.from(rows.flatMap((row) => columns.map((column) => shades[binOf(row) * sent + binOf(column)])))
  }

  /** @param {number} bins */
  #fromEdges(bins) {
    const {sources, targets, weights, directed} = this.graph
    const sums = new Float64Array(bins * bins)
    const add = (/** @type {number} */ from, /** @type {number} */ to, /** @type {number} */ edge) => {
      const row = Math.floor(((this.rows[from] - this.firsts[0]) * bins) / this.size)
      const column = Math.floor(((this.rows[to] - this.firsts[1]) * bins) / this.size)
      if (row >= 0 && row < bins && column >= 0 && column < bins) sums[row * bins + column] += weights && this.sent.weighted ? Math.abs(weights[edge]) : 1
    }
    for (let edge = 0; edge < sources.length; edge++) {
      add(sources[edge], targets[edge], edge)
      if (!directed && sources[edge] !== targets[edge]) add(targets[edge], sources[edge], edge)
    }
    const filled = sums.filter(Boolean).sort()
    const darkest = filled[Math.floor(0.99 * filled.length)] ?? 1
    return Uint8Array.from(sums, (sum) => 255 * Math.min(sum / darkest, 1) ** 0.6)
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
