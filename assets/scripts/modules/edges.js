// Which edges a network shows, and how thick and dark each is.

/** @import {Graph, Scene} from "scf-explorer/scene.js" */
/** @import {Lens} from "scf-explorer/camera.js" */
/** @import {SideName} from "scf-explorer/types.js" */

export const EDGE_INK = "#7b8794"
const NEGATIVE_INK = "#b2182b"

/** @type {(graph: Graph, edge: number) => string} */
export function edgeInk(graph, edge) {
  return (graph.weights?.[edge] ?? 1) < 0 ? NEGATIVE_INK : EDGE_INK
}

/**
 * @param {Graph} graph
 * @param {number} edge
 * @param {number} count Of the edges that are drawn.
 */
export function edgeWidth(graph, edge, count) {
  const share = graph.weights ? Math.abs(graph.weights[edge]) / graph.heaviest : 0.2
  return (0.6 + 3.2 * share) * Math.max(sparseness(count), 0.5)
}

/** @param {number} count */
export function sparseness(count) {
  return Math.min(12 / Math.sqrt(count + 1), 1)
}

/**
 * Those of a large network that have an end in view, or a fair sample of them. While some nodes are lit, only theirs.
 * @param {Scene} scene
 * @param {Graph} graph
 * @param {SideName} side
 * @param {Lens} lens
 * @param {number} most
 */
export function edgesInView(scene, graph, side, lens, most) {
  const {x, y} = scene.placesOn(side)
  const {sources, targets} = graph
  const seen = Uint8Array.from(x, (across, node) => Number(lens.sees(across, y[node])))
  const [lit, within, leaving] = [scene.litNodes, /** @type {number[]} */ ([]), /** @type {number[]} */ ([])]
  for (let edge = 0; edge < graph.ties && within.length < most; edge++) {
    const [source, target] = [sources[edge], targets[edge]]
    if (lit && !lit[source] && !lit[target]) continue
    if (seen[source] && seen[target]) within.push(edge)
    else if ((seen[source] || seen[target]) && leaving.length < most / 8) leaving.push(edge)
  }
  return {within, leaving}
}
