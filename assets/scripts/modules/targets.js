// What lies under the pointer, and what to say about it.

import {lensOf} from "scf-explorer/camera.js"
import {matrices} from "scf-explorer/matrix.js"
import {shadeOf} from "scf-explorer/matrix_cells.js"
import {nodeRadius} from "scf-explorer/network.js"
import {unpacked} from "scf-explorer/scene.js"

/** @import {MatrixInView} from "scf-explorer/matrix_cells.js" */
/** @import {Graph, Scene, Side} from "scf-explorer/scene.js" */
/** @import {Plot, Point} from "scf-explorer/types.js" */
/** @typedef {{node: number, cluster: number, text: string}} Target Either number is -1 if it is of none. */

/** @type {Target} */
export const NOTHING = {node: -1, cluster: -1, text: ""}
const REACH_PIXELS = 6

/** Never rounds a possibility down to 0% or a doubt up to 100%. */
export function percent(/** @type {number} */ share) {
  if (share > 0 && share < 0.005) return "<1%"
  return share >= 0.995 && share < 1 ? ">99%" : `${Math.round(100 * share)}%`
}

/** @param {number} value */
export function figures(value) {
  return value.toLocaleString("en", Math.abs(value) >= 100 ? {maximumFractionDigits: 0} : {maximumSignificantDigits: 2, minimumSignificantDigits: value ? 2 : 1})
}

/**
 * Whether a polygon holds the point.
 * @param {Point[]} corners
 * @param {number} x
 * @param {number} y
 */
export function encloses(corners, x, y) {
  let inside = false
  corners.forEach(([x0, y0], index) => {
    const [x1, y1] = corners[(index + 1) % corners.length]
    if (y0 > y !== y1 > y && x < x0 + ((y - y0) / (y1 - y0)) * (x1 - x0)) inside = !inside
  })
  return inside
}

/** @type {(side: Side, cluster: number) => string} */
const called = ({table}, cluster) => `cluster ${cluster}${table?.[cluster] ? ` (${table[cluster].name})` : ""}`

/** @type {(side: Side, cluster: number) => Target} */
function clusterTarget(side, cluster) {
  const size = side.clusters.filter((own) => own === cluster).length
  return {node: -1, cluster, text: `${called(side, cluster)} · ${size.toLocaleString("en")} node${size === 1 ? "" : "s"}`}
}

/** @type {(scene: Scene, graph: Graph, side: Side, node: number) => Target} */
function nodeTarget({groups}, graph, side, node) {
  const [cluster, certainty] = [side.clusters[node], side.certainty[node]]
  const belonging = `${certainty < 100 ? `${certainty}% in ` : ""}${called(side, cluster)}`
  return {node, cluster, text: [graph.labels[node], groups.names[groups.of_node[node]], belonging].filter(Boolean).join(" · ")}
}

/** @type {(scene: Scene, graph: Graph, plot: Plot, point: Point) => Target} */
function inNetwork(scene, graph, plot, [across, up]) {
  const [side, {scale}, {x, y}] = [scene.sides[plot.side], lensOf(plot), scene.placesOn(plot.side)]
  let [nearest, best] = [-1, Math.max(1.3 * nodeRadius(plot, graph), REACH_PIXELS) / scale]
  for (let node = 0; !side.bands && node < x.length; node++) {
    const distance = Math.hypot(x[node] - across, y[node] - up)
    if (distance < best) [nearest, best] = [node, distance]
  }
  if (nearest >= 0) return nodeTarget(scene, graph, side, nearest)
  const [xs, ys, radii] = side.discs ?? [[], [], []]
  const disc = radii.findIndex((radius, own) => Math.hypot(xs[own] - across, ys[own] - up) <= radius + 2 / scale)
  if (disc >= 0) {
    // The discs may be of an earlier estimate, so its cluster is that of the node in its middle.
    const distances = side.bands ? [] : Array.from(x, (own, node) => Math.hypot(own - xs[disc], y[node] - ys[disc]))
    const middle = distances.reduce((closest, distance, node) => (distance < distances[closest] ? node : closest), 0)
    return clusterTarget(side, side.bands ? disc : side.clusters[middle])
  }
  const band = side.bands?.drawn.findLast(([, , , left, high]) => encloses(left.map((at, corner) => [at, high[corner]]), across, up))
  if (!band) return NOTHING
  const unit = side.bands?.unit ?? "ties"
  const amount = unit === "weight" ? `weight ${figures(band[2])}` : `${band[2].toLocaleString("en")} ${band[2] === 1 ? unit.slice(0, -1) : unit}`
  return {...NOTHING, text: `${called(side, band[0])} ${graph.directed ? "→" : "–"} ${called(side, band[1])} · ${amount}`}
}

/** @type {(matrix: MatrixInView, row: number, column: number, shade: number) => string} */
function densityText({side: {cells}, count, sent}, row, column, shade) {
  const [word, power] = sent.edge_model === "normal" ? ["mean", 1] : ["density", 2]
  if (!cells.densities) return `${word} about ${figures(shade ** power * (cells.darkest ?? 1))}${shade === 1 ? " or more" : ""}`
  const values = unpacked(cells.densities)
  const [mean, low, high, observed, ...weight] = [0, 1, 2, 3, 4, 5, 6].map((kind) => values[(kind * count + row) * count + column])
  const seen = Number.isNaN(observed) ? "no known pairs" : `observed ${figures(observed)}`
  const typical = weight[0] ? ` · typical weight ${figures(weight[0])}, ${figures(weight[1])} to ${figures(weight[2])}` : ""
  return `${word} ${figures(mean)}, 95% interval ${figures(low)} to ${figures(high)}, ${seen}${typical}`
}

/** @type {(graph: Graph, one: number, other: number) => string} */
function tieText({sources, targets, weights, directed, whole}, one, other) {
  const edge = sources.findIndex((source, own) => (source === one && targets[own] === other) || (!directed && source === other && targets[own] === one))
  if (edge < 0) return whole ? "no tie" : ""
  return weights ? `weight ${Number(weights[edge].toPrecision(6))}` : "a tie"
}

/** @type {(scene: Scene, graph: Graph, matrix: MatrixInView, point: Point) => Target} */
function inMatrix(scene, graph, matrix, [x, y]) {
  const {side, size, bins, order, firsts, isOfNodes} = matrix
  const [shares, link] = [[1 - y, x], graph.directed && matrix.sent.kind !== "co-clustering" ? "→" : "–"]
  const [row, column] = shares.map((share, axis) => (share >= 0 && share < 1 ? firsts[axis] + Math.floor(share * size) : -1))
  const isSingle = isOfNodes && bins === size && (matrix.sent.kind === "adjacency" || Boolean(side.cells.states) || side.shades.length === matrix.count ** 2)
  if (row < 0 || column < 0) {
    const edge = x < 0 ? row : y > 1 ? column : -1
    if (edge < 0) return NOTHING
    return isSingle ? nodeTarget(scene, graph, side, order[edge]) : clusterTarget(side, matrix.clusterIn(edge))
  }
  const shade = shadeOf(matrix.shades[Math.floor(shares[0] * bins) * bins + Math.floor(x * bins)])
  const [from, to] = [row, column].map((at) => matrix.clusterIn(at))
  const parts = [from === to ? `inside ${called(side, from)}` : `${called(side, from)} ${link} ${called(side, to)}`]
  if (isSingle) parts.unshift(`${graph.labels[order[row]]} ${link} ${graph.labels[order[column]]}`)
  if (!isOfNodes) parts.push(densityText(matrix, row, column, shade))
  else if (matrix.sent.kind === "co-clustering") parts.push(`${isSingle ? "" : "nodes here are "}together in ${percent(shade)} of states`)
  else if (Number.isNaN(shade)) parts.push(isSingle ? "unknown" : "mostly unknown")
  else if (isSingle) parts.push(tieText(graph, order[row], order[column]))
  return {node: isSingle ? order[row] : -1, cluster: from, text: parts.filter(Boolean).join(" · ")}
}

/** @type {(scene: Scene, plot: Plot, point: Point) => Target} */
export function targetAt(scene, plot, point) {
  const matrix = matrices.get(plot)
  if (!scene.graph) return NOTHING
  if (plot.kind === "network") return inNetwork(scene, scene.graph, plot, point)
  return matrix ? inMatrix(scene, scene.graph, matrix, point) : NOTHING
}
