// A large network's edges and nodes, on two canvases beneath its Bokeh figure. Edges stay as they are between frames.

import {clamp} from "scf-explorer/camera.js"
import {Dots} from "scf-explorer/dots.js"
import {edgeInk, edgesInView, edgeWidth} from "scf-explorer/edges.js"
import {DIMMED, FONT_FAMILY, INK, inkOn, ringOf, SURE, tint} from "scf-explorer/layers.js"

/** @import {Lens} from "scf-explorer/camera.js" */
/** @import {Tag} from "scf-explorer/names.js" */
/** @import {Graph, Scene} from "scf-explorer/scene.js" */
/** @import {Plot} from "scf-explorer/types.js" */

export const DISC_GROUND = "#f1f3f5c8"
// Radii in pixels. Below the first a node is a plain dot, and below the second its shape has no sign.
const SHAPED = 3.2
const SIGNED = 4
// Of the paths in which shapes are sent.
const PATH_RADIUS = 4
const MOST_ARROWS = 1200
const DRAFT_EDGES = 600

/** @param {HTMLCanvasElement} canvas */
function penOf(canvas) {
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"))
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0)
  return pen
}

/**
 * A blank canvas of the plot's size.
 * @param {Plot} plot
 * @param {"nodes" | "edges"} name
 * @param {Lens} lens
 */
function blank(plot, name, {width, height}) {
  if (!plot.element.querySelector(":scope > canvas")) {
    for (const className of ["nodes", "edges"]) plot.element.prepend(Object.assign(document.createElement("canvas"), {className}))
  }
  const canvas = /** @type {HTMLCanvasElement} */ (plot.element.querySelector(`:scope > .${name}`))
  const size = {width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio)}
  if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size)
  const pen = penOf(canvas)
  pen.clearRect(0, 0, width + 1, height + 1)
  pen.globalAlpha = 1
  return pen
}

/** @param {Plot} plot */
export function removeCanvases(plot) {
  for (const canvas of plot.element.querySelectorAll(":scope > canvas")) canvas.remove()
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {number[]} line Its two ends.
 * @param {number | null} radius Of the node that its arrow points at, if it has one.
 */
function drawEdge(pen, [x0, y0, x1, y1], radius) {
  pen.beginPath()
  pen.moveTo(x0, y0)
  pen.lineTo(x1, y1)
  pen.stroke()
  if (radius === null) return
  const [length, head] = [Math.hypot(x1 - x0, y1 - y0) || 1, clamp(1.3 * radius, 4, 8)]
  const [across, down] = [(x1 - x0) / length, (y1 - y0) / length]
  const [x, y] = [x1 - across * (radius + head), y1 - down * (radius + head)]
  pen.beginPath()
  pen.moveTo(x + across * head, y + down * head)
  pen.lineTo(x - 0.35 * down * head, y + 0.35 * across * head)
  pen.lineTo(x + 0.35 * down * head, y - 0.35 * across * head)
  pen.fill()
}

/**
 * @param {Scene} scene
 * @param {Graph} graph
 * @param {Plot} plot
 * @param {Lens} lens
 * @returns {(edge: number) => number[]}
 */
function linesOf(scene, {sources, targets}, plot, lens) {
  const {x, y} = scene.placesOn(plot.side)
  return (edge) => [lens.x(x[sources[edge]]), lens.y(y[sources[edge]]), lens.x(x[targets[edge]]), lens.y(y[targets[edge]])]
}

/**
 * @param {Scene} scene
 * @param {Graph} graph
 * @param {Plot} plot
 * @param {Lens} lens
 * @param {number} radius
 * @param {boolean} [isDraft]
 */
export function paintEdges(scene, graph, plot, lens, radius, isDraft) {
  const [pen, lineOf] = [blank(plot, "edges", lens), linesOf(scene, graph, plot, lens)]
  const {within, leaving} = edgesInView(scene, graph, plot.side, lens, isDraft ? DRAFT_EDGES : graph.most_drawn)
  const length = within.map(lineOf).reduce((sum, [x0, y0, x1, y1]) => sum + Math.hypot(x1 - x0, y1 - y0), 0)
  // Ink is rationed, so that a dense network stays lighter than its nodes.
  const alpha = clamp((0.3 * lens.width * lens.height) / length, 0.05, isDraft && within.length === DRAFT_EDGES ? 0.25 : 0.55)
  const arrows = graph.directed && within.length <= MOST_ARROWS && radius >= SHAPED
  let ink = ""
  for (const edges of [leaving, within]) {
    pen.globalAlpha = edges === within ? alpha : Math.min(alpha / 2, 0.1)
    for (const edge of edges) {
      // Setting a style is slow, even to what it was.
      if (ink !== edgeInk(graph, edge)) ink = pen.strokeStyle = pen.fillStyle = edgeInk(graph, edge)
      pen.lineWidth = edgeWidth(graph, edge, within.length)
      drawEdge(pen, lineOf(edge), arrows && edges === within ? radius : null)
    }
  }
  Object.assign(pen, {globalAlpha: 1, fillStyle: DISC_GROUND})
  const [x, y, radii] = scene.sides[plot.side].discs ?? [[], [], []]
  radii.forEach((own, disc) => {
    pen.beginPath()
    pen.arc(lens.x(x[disc]), lens.y(y[disc]), own * lens.scale + radius, 0, 2 * Math.PI)
    pen.fill()
  })
}

/**
 * A pale shape, and within it a solid one whose share of the area is the node's certainty.
 * @param {CanvasRenderingContext2D} pen
 * @param {{path: Path2D, sign: string}} mark
 * @param {{x: number, y: number, radius: number, ink: string, certainty: number}} node
 */
function drawShape(pen, {path, sign}, {x, y, radius, ink, certainty}) {
  const scale = (devicePixelRatio * radius) / PATH_RADIUS
  pen.setTransform(scale, 0, 0, scale, devicePixelRatio * x, devicePixelRatio * y)
  Object.assign(pen, {fillStyle: certainty < 1 ? tint(ink, 0.25) : ink, strokeStyle: ink})
  pen.fill(path)
  pen.stroke(path)
  if (certainty < 1) {
    pen.save()
    pen.scale(Math.sqrt(certainty), Math.sqrt(certainty))
    pen.fillStyle = ink
    pen.fill(path)
    pen.restore()
  }
  pen.fillStyle = certainty > 0.2 ? inkOn(ink) : INK
  if (sign && radius >= SIGNED) pen.fillText(sign, 0, 0.3)
}

/**
 * With all the edges of the node that is hovered or found.
 * @param {Scene} scene
 * @param {Graph} graph
 * @param {Plot} plot
 * @param {Lens} lens
 * @param {number} radius
 */
export function paintNodes(scene, graph, plot, lens, radius) {
  const [pen, {x, y}, stressed] = [blank(plot, "nodes", lens), scene.placesOn(plot.side), scene.stressedOn(plot.side)]
  const {clusters, certainty, inks} = scene.sides[plot.side]
  const byInk = [DIMMED, ...inks].map((ink) => ({ink, nodes: /** @type {number[]} */ ([])}))
  for (let node = 0; node < clusters.length; node++) {
    // The dimmed come first, and so lie beneath.
    if (lens.sees(x[node], y[node])) byInk[stressed?.[node] === 0 ? 0 : clusters[node] + 1].nodes.push(node)
  }
  const [ring, doubtful] = [ringOf(radius), byInk.slice(1).flatMap(({nodes}) => nodes.filter((node) => certainty[node] < SURE))]
  if (radius < SHAPED) {
    const dots = new Dots(pen)
    // A ring this small cannot be dashed, and needs no gap.
    dots.dip(INK)
    for (const node of doubtful) dots.add(lens.x(x[node]), lens.y(y[node]), radius + Math.min(radius / 2, 1))
    for (const {ink, nodes} of byInk) {
      dots.dip(ink)
      for (const node of nodes) dots.add(lens.x(x[node]), lens.y(y[node]), radius * Math.sqrt(0.4 + 0.006 * certainty[node]))
    }
    dots.show()
  }
  const [focus, lineOf] = [scene.hovered >= 0 ? scene.hovered : scene.found, linesOf(scene, graph, plot, lens)]
  const globalAlpha = clamp(2.2 / Math.sqrt(graph.degrees[focus] ?? 1), 0.08, 0.55)
  Object.assign(pen, {strokeStyle: INK, fillStyle: INK, globalAlpha, lineWidth: 0.8})
  for (let edge = 0; focus >= 0 && edge < graph.ties; edge++) {
    if (graph.sources[edge] !== focus && graph.targets[edge] !== focus) continue
    drawEdge(pen, lineOf(edge), graph.directed && radius >= SHAPED ? radius : null)
  }
  Object.assign(pen, {globalAlpha: 1, lineWidth: ring.width, textAlign: "center", textBaseline: "middle"})
  if (radius < SHAPED) return
  pen.setLineDash([4, 2])
  for (const node of doubtful) {
    pen.beginPath()
    pen.arc(lens.x(x[node]), lens.y(y[node]), ring.reach, 0, 2 * Math.PI)
    pen.stroke()
  }
  pen.setLineDash([])
  pen.lineWidth = PATH_RADIUS / radius
  pen.font = "6.5px sans-serif"
  const marks = scene.groups.marks.map(([, sign, path]) => ({sign, path: new Path2D(path)}))
  for (const {ink, nodes} of byInk) {
    for (const node of nodes) {
      const place = {x: lens.x(x[node]), y: lens.y(y[node])}
      drawShape(pen, marks[scene.groups.of_node[node]], {...place, radius, ink, certainty: certainty[node] / 100})
    }
  }
}

/**
 * Over the nodes. They follow their clusters from frame to frame, which would have Bokeh repaint the plot each time.
 * @param {Plot} plot
 * @param {Lens} lens
 * @param {Tag[]} tags
 */
export function paintTags(plot, lens, tags) {
  const pen = penOf(/** @type {HTMLCanvasElement} */ (plot.element.querySelector(":scope > .nodes")))
  for (const style of ["normal", "bold"]) {
    const own = tags.filter((tag) => tag.text_font_style === style)
    if (own.length) pen.font = `${style} ${own[0].font} ${FONT_FAMILY}`
    for (const {text, x, y} of own) {
      const [width, height] = [pen.measureText(text).width + 2, Number.parseFloat(own[0].font) + 1]
      pen.fillStyle = "#ffffffd8"
      pen.fillRect(lens.x(x) - width / 2, lens.y(y) - height / 2 - 0.5, width, height)
      pen.fillStyle = INK
      pen.fillText(text, lens.x(x), lens.y(y))
    }
  }
}
