// Draw a network's plot: its nodes, or the graph of its clusters.

import {clamp, lensOf} from "scf-explorer/camera.js"
import {DISC_GROUND, paintEdges, paintNodes, paintTags, removeCanvases} from "scf-explorer/canvases.js"
import {EDGE_INK, edgeInk, edgeWidth, sparseness} from "scf-explorer/edges.js"
import {DIMMED, fill, fontOf, inkOn, ringOf, SURE, tint} from "scf-explorer/layers.js"
import {allNames, clusterTags, namesWithRoom, Sheet} from "scf-explorer/names.js"

/** @import {Lens} from "scf-explorer/camera.js" */
/** @import {Graph, Scene} from "scf-explorer/scene.js" */
/** @import {Change, Numbers, Plot} from "scf-explorer/types.js" */

// Shapes of one nominal size differ in area; these even them out.
/** @type {Record<string, number>} */
const SHAPE_SCALES = {square: 0.88, triangle: 1.2, inverted_triangle: 1.2, diamond: 1.35, star: 1.35}
const NODE_LAYERS = ["edges", "arrows", "doubts", "nodes", "cores", "signs"]

/**
 * In pixels. Nodes grow more slowly than the picture, so that zooming in makes room between them.
 * @param {Plot} plot
 * @param {Graph} graph
 */
export function nodeRadius(plot, graph) {
  plot.boost = graph.names === "inside" ? 1.3 : 1
  if (graph.names !== "room") return graph.radius * plot.markerUnit
  return clamp((graph.isLarge ? 1.5 : 1.3) * graph.radius * (plot.unit ?? 0) * plot.zoom ** 0.6, 0.8, 9)
}

/**
 * @param {Scene} scene
 * @param {Graph} graph
 * @param {Plot} plot
 * @param {number} radius
 */
function drawEdges(scene, graph, plot, radius) {
  const [{x, y}, lit, {sources, targets, ties}] = [scene.placesOn(plot.side), scene.litNodes, graph]
  const edges = Array.from(sources.subarray(0, ties), (source, edge) => ({
    x0: x[source],
    y0: y[source],
    x1: x[targets[edge]],
    y1: y[targets[edge]],
    line_width: edgeWidth(graph, edge, ties),
    line_color: edgeInk(graph, edge),
    line_alpha: 0.62 * sparseness(ties) * (!lit || lit[source] || lit[targets[edge]] ? 1 : 0.25),
  }))
  fill(plot, "edges", edges)
  const size = clamp(0.75 * radius, 3, 9)
  const back = (radius + 0.6 * size) / ((plot.unit ?? 1) * plot.zoom)
  const arrows = (graph.directed ? edges : []).map(({x0, y0, x1, y1}) => {
    const angle = Math.atan2(y1 - y0, x1 - x0)
    return {x: x1 - back * Math.cos(angle), y: y1 - back * Math.sin(angle), angle: angle - Math.PI / 2, size}
  })
  fill(plot, "arrows", arrows)
}

/**
 * @param {Scene} scene
 * @param {Plot} plot
 * @param {number} radius
 * @param {string[]} fills
 */
function drawNodes(scene, plot, radius, fills) {
  const [{x, y}, {certainty}, {marks, of_node}] = [scene.placesOn(plot.side), scene.sides[plot.side], scene.groups]
  const nodes = fills.map((ink, node) => {
    const [marker] = marks[of_node[node]]
    return {x: x[node], y: y[node], marker, size: Math.max(2 * radius * (SHAPE_SCALES[marker] ?? 1), 1.5), fill_color: ink}
  })
  // Coarse steps, so that a settled picture is not painted again for changes too small to see.
  const core = (/** @type {number} */ node) => Math.round(2.5 * Math.sqrt(certainty[node])) / 25
  const signs = nodes.map(({x, y, fill_color}, node) => ({x, y, text: marks[of_node[node]][1], font: fontOf(1.7 * radius), text_color: inkOn(fill_color)}))
  const {reach, width} = ringOf(radius)
  const doubtful = nodes.filter(({fill_color}, node) => certainty[node] < SURE && fill_color !== DIMMED)
  fill(plot, "doubts", doubtful.map(({x, y}) => ({x, y, size: 2 * reach, line_width: width})))
  fill(plot, "nodes", nodes.map((node) => ({...node, fill_color: tint(node.fill_color, 0.25), line_color: node.fill_color})))
  fill(plot, "cores", nodes.map((glyph, node) => ({...glyph, size: glyph.size * core(node)})))
  fill(plot, "signs", scene.graph?.names === "inside" ? [] : signs.filter(({text}) => text))
}

/** @type {WeakSet<Graph>} */
const ringed = new WeakSet()

/** @type {(plot: Plot, graph: Graph, certainty: Numbers) => void} The key stays once shown, or the plots would jump. */
function showKeyToRings(plot, graph, certainty) {
  if (certainty.some((own) => own < SURE)) ringed.add(graph)
  const text = ringed.has(graph) ? `under ${SURE}% sure` : ""
  for (const key of plot.element.closest(".sides")?.querySelectorAll("[data-doubts]") ?? []) {
    if (key.textContent !== text) key.textContent = text
  }
}

/**
 * @param {Scene} scene
 * @param {Plot} plot
 * @param {Lens} lens
 * @param {number} margin In pixels.
 * @param {(disc: number) => string} inkOf
 */
function drawDiscs(scene, plot, lens, margin, inkOf) {
  const [x, y, radii] = scene.sides[plot.side].discs ?? [[], [], []]
  const size = (/** @type {number} */ radius) => Math.max(2 * (radius * lens.scale + margin), 3)
  fill(plot, "discs", radii.map((radius, disc) => ({x: x[disc], y: y[disc], size: size(radius), fill_color: inkOf(disc), line_color: "#ffffff"})))
}

/**
 * @param {Scene} scene
 * @param {Graph} graph
 * @param {Plot} plot
 * @param {Lens} lens
 * @param {number[]} marked
 */
function drawClusterGraph(scene, graph, plot, lens, marked) {
  const {bands, discs, inks, litClusters, clusters} = scene.sides[plot.side]
  const isLit = (/** @type {number} */ cluster) => !scene.litNodes || litClusters.has(cluster)
  removeCanvases(plot)
  for (const layer of [...NODE_LAYERS, "names"]) fill(plot, layer, [])
  const drawn = (bands?.drawn ?? []).map(([source, target, , xs, ys]) => ({
    xs: [[xs]],
    ys: [[ys]],
    fill_color: graph.directed ? inks[source] : EDGE_INK,
    fill_alpha: isLit(source) || isLit(target) ? 0.5 : 0.08,
  }))
  fill(plot, "bands", drawn)
  drawDiscs(scene, plot, lens, 0, (cluster) => (isLit(cluster) ? inks[cluster] : DIMMED))
  const [x, y, radii] = discs ?? [[], [], []]
  const rings = [...new Set(marked.map((node) => clusters[node]))]
  fill(plot, "marks", rings.map((disc) => ({x: x[disc], y: y[disc], size: 2 * radii[disc] * lens.scale + 7})))
  fill(plot, "tags", clusterTags(scene, plot.side, new Sheet(lens)))
}

/**
 * @param {Scene} scene
 * @param {Graph} graph
 * @param {Plot} plot
 * @param {Change} change
 * @param {number[]} marked
 */
export function drawNetwork(scene, graph, plot, {moved, lit, isDraft}, marked) {
  if (moved) plot.fit()
  const [side, lens, radius] = [scene.sides[plot.side], lensOf(plot), nodeRadius(plot, graph)]
  showKeyToRings(plot, graph, side.certainty)
  if (side.bands) {
    drawClusterGraph(scene, graph, plot, lens, marked)
    return
  }
  const [{x, y}, stressed] = [scene.placesOn(plot.side), scene.stressedOn(plot.side)]
  const fills = graph.isLarge ? [] : Array.from(side.clusters, (cluster, node) => (stressed?.[node] === 0 ? DIMMED : side.inks[cluster]))
  fill(plot, "bands", [])
  if (graph.isLarge) {
    for (const layer of [...NODE_LAYERS, "discs"]) fill(plot, layer, [])
    if (moved || lit) paintEdges(scene, graph, plot, lens, radius, isDraft)
    paintNodes(scene, graph, plot, lens, radius)
  } else {
    removeCanvases(plot)
    if (moved || lit) drawEdges(scene, graph, plot, radius)
    drawDiscs(scene, plot, lens, radius, () => DISC_GROUND)
    drawNodes(scene, plot, radius, fills)
  }
  const sheet = new Sheet(lens)
  const names = graph.names === "room" ? namesWithRoom(scene, graph, plot.side, radius, sheet) : null
  fill(plot, "names", names?.glyphs ?? allNames(scene, graph, plot.side, radius, fills))
  const tags = names && (names.isCrowded || scene.litNodes || side.discs) ? clusterTags(scene, plot.side, sheet) : []
  if (graph.isLarge) paintTags(plot, lens, tags)
  fill(plot, "tags", graph.isLarge ? [] : tags)
  fill(plot, "marks", marked.map((node) => ({x: x[node], y: y[node], size: 2.5 * radius + 7})))
}
