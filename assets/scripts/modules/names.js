// The names of nodes and clusters on a network. Each appears when there is room for it, and the largest choose first.

import {clamp} from "scf-explorer/camera.js"
import {DIMMED, FONT_FAMILY, fontOf, INK, inkOn, SMALLEST_FONT} from "scf-explorer/layers.js"

/** @import {Lens} from "scf-explorer/camera.js" */
/** @import {Graph, Scene} from "scf-explorer/scene.js" */
/** @import {SideName} from "scf-explorer/types.js" */

const FONT = 11
const BACKING = "#ffffffc8"
// With more nodes than this in view, their clusters are named instead.
const MOST_IN_VIEW = 130
// Among more clusters, numbers would hide the discs that are too small for them.
const ALWAYS_NUMBERED = 50
// Without discs, each name hides some nodes.
const MOST_NAMED_ON_NODES = 10
// A cluster is tagged if half of its nodes are within this share of the width from its middle.
const COMPACT = 0.13
// A large one may reach further, by the root of its share of the nodes.
const REACH_OF_ALL = 0.36
const BOX_WIDTH = 1.75
const FEWEST_TAGGED = 3
const MEMBERS_SAMPLED = 60
const CORE_BEHIND_NAME = 20

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"))
ruler.font = `${FONT}px ${FONT_FAMILY}`

/** The boxes that are taken, in pixels. */
export class Sheet {
  /** @type {number[][]} */
  #taken = []

  /** @param {Lens} lens */
  constructor(lens) {
    this.lens = lens
  }

  /**
   * A glyph for the text, if it has room here and covers none of these discs. It may be moved in from the sides.
   * @param {string} text
   * @param {number} wanted
   * @param {number} y
   * @param {number[][]} [discs] Their x, y and radius.
   */
  write(text, wanted, y, discs = []) {
    const [half, high] = [ruler.measureText(text).width / 2 + 1.5, 0.56 * FONT]
    const x = clamp(wanted, half, this.lens.width - half)
    const gap = (/** @type {number[]} */ [across, down]) => [Math.abs(across - x) - half, Math.abs(down - y) - high]
    const isFree =
      y >= high - 1 &&
      y <= this.lens.height - high + 1 &&
      this.#taken.every((box) => gap(box)[0] >= box[2] || gap(box)[1] >= high) &&
      discs.every((disc) => Math.hypot(...gap(disc).map((length) => Math.max(length, 0))) >= disc[2])
    if (!isFree) return null
    this.#taken.push([x, y, half])
    const [across, up] = this.lens.toData(Math.round(x), Math.round(y))
    return {x: across, y: up, text, font: fontOf(FONT), text_color: INK, y_offset: 0, background_fill_color: /** @type {string | null} */ (BACKING)}
  }
}

/** @typedef {NonNullable<ReturnType<Sheet["write"]>> & {text_font_style: string}} Tag */

/**
 * Every name of a small network, inside the nodes or below them.
 * @param {Scene} scene
 * @param {Graph} graph
 * @param {SideName} side
 * @param {number} radius
 * @param {string[]} fills
 */
export function allNames(scene, graph, side, radius, fills) {
  const [{x, y}, inside] = [scene.placesOn(side), graph.names === "inside"]
  const font = inside ? Math.min(1.1 * radius, 14) : clamp(0.95 * radius, 9, 13)
  return graph.labels.map((label, node) => ({
    x: x[node],
    y: y[node],
    text: graph.short[node] ?? label,
    font: fontOf(font),
    text_color: inside && scene.sides[side].certainty[node] >= CORE_BEHIND_NAME ? inkOn(fills[node]) : INK,
    y_offset: inside ? 0.5 : radius + 0.75 * font,
    background_fill_color: inside || font < SMALLEST_FONT ? null : BACKING,
  }))
}

/**
 * The found node's name and, if few enough nodes are in view and in colour, those that hide no other.
 * @param {Scene} scene
 * @param {Graph} graph
 * @param {SideName} side
 * @param {number} radius
 * @param {Sheet} sheet
 */
export function namesWithRoom(scene, graph, side, radius, sheet) {
  const [{x, y}, stressed, {lens}] = [scene.placesOn(side), scene.stressedOn(side), sheet]
  const seen = graph.hubsFirst.filter((node) => stressed?.[node] !== 0 && lens.sees(x[node], y[node]))
  const named = seen.length <= MOST_IN_VIEW ? seen : []
  const dots = named.map((node) => [lens.x(x[node]), lens.y(y[node]), 0.7 * radius])
  const found = scene.found >= 0 && lens.sees(x[scene.found], y[scene.found]) ? [scene.found] : []
  const glyphs = [...new Set([...found, ...named])].flatMap((node) => {
    const isFound = node === scene.found
    const [text, reach] = [graph.short[node] ?? graph.labels[node], radius + 0.6 * FONT + (isFound ? 5 : 0)]
    const at = (/** @type {number} */ down) => sheet.write(text, lens.x(x[node]), lens.y(y[node]) + down, isFound ? [] : dots)
    return at(reach) ?? at(-reach) ?? []
  })
  return {glyphs, isCrowded: seen.length > MOST_IN_VIEW}
}

/** @param {number[]} values */
function median(values) {
  return Float32Array.from(values).sort()[values.length >> 1]
}

/**
 * The middle of each cluster that has a place of its own, as x, y and a radius in pixels.
 * @param {Scene} scene
 * @param {SideName} side
 * @param {Lens} lens
 * @returns {(number[] | null)[]}
 */
function middles(scene, side, lens) {
  const [{x, y}, {clusters, inks, discs, bands, table}] = [scene.placesOn(side), scene.sides[side]]
  const circles = discs?.[2].map((radius, disc) => [lens.x(discs[0][disc]), lens.y(discs[1][disc]), radius * lens.scale])
  if (circles && bands) return circles
  const members = inks.map(() => /** @type {number[]} */ ([]))
  clusters.forEach((cluster, node) => {
    if (members[cluster].length < MEMBERS_SAMPLED) members[cluster].push(node)
  })
  return members.map((nodes, cluster) => {
    const [across, up] = [x, y].map((axis) => median(nodes.map((node) => axis[node])))
    const spread = median(nodes.map((node) => Math.hypot(x[node] - across, y[node] - up)))
    const [left, down] = [lens.x(across), lens.y(up)]
    // The discs may be of an earlier estimate, so a cluster is found by its nodes.
    if (circles) return circles.find((disc) => Math.hypot(disc[0] - left, disc[1] - down) <= disc[2] + 1) ?? null
    const reach = Math.max(COMPACT, REACH_OF_ALL * Math.sqrt((table?.[cluster].size ?? 0) / clusters.length))
    const isPlaced = spread < reach * BOX_WIDTH && nodes.length >= FEWEST_TAGGED
    // Rounded, so that a tag does not tremble as single nodes come and go.
    return isPlaced ? [3 * Math.round(left / 3), 3 * Math.round(down / 3), 0] : null
  })
}

/**
 * Clusters' numbers, and their names under them if they fit in the disc, and otherwise beside it.
 * @param {Scene} scene
 * @param {SideName} side
 * @param {Sheet} sheet
 */
export function clusterTags(scene, side, sheet) {
  const {table, bands, inks, litClusters} = scene.sides[side]
  if (!table) return []
  const isLit = (/** @type {number} */ cluster) => !scene.litNodes || litClusters.has(cluster)
  const [places, {width, height}] = [middles(scene, side, sheet.lens), sheet.lens]
  const tagged = table
    .flatMap((row, cluster) => {
      const place = places[cluster]
      const isSeen = place && place[0] > 0 && place[0] < width && place[1] > 0 && place[1] < height
      return isSeen && (isLit(cluster) || bands) ? [{row, cluster, place, isNamed: false}] : []
    })
    .sort((one, other) => Number(isLit(other.cluster)) - Number(isLit(one.cluster)) || other.row.size - one.row.size)
    .filter(({place}, rank) => rank < ALWAYS_NUMBERED || place[2] > 0.8 * FONT)
  const solid = places.flatMap((place) => (place?.[2] ? [place] : []))
  /** @type {Tag[]} */
  const glyphs = []
  /** @type {(glyph: ReturnType<Sheet["write"]>, style: string, ground?: string) => boolean} */
  const add = (glyph, text_font_style, ground) => {
    if (glyph) glyphs.push({...glyph, text_font_style, ...(ground && {text_color: inkOn(ground), background_fill_color: null})})
    return Boolean(glyph)
  }
  for (const tag of tagged) {
    const [x, y, radius] = tag.place
    const fill = isLit(tag.cluster) ? inks[tag.cluster] : DIMMED
    const inside = tag.row.tags.find((name) => Math.hypot(ruler.measureText(name).width / 2, 0.8 * FONT) < radius)
    // A number would hide a tiny disc, so it goes above it.
    const isTiny = radius > 0 && radius <= 0.6 * FONT
    const lift = inside ? 0.6 * FONT : Number(isTiny) * (radius + 0.55 * FONT)
    const ground = bands && !isTiny ? fill : undefined
    const isNumbered = add(sheet.write(String(tag.cluster), x, y - lift), "bold", ground)
    tag.isNamed = !isNumbered || Boolean(inside && add(sheet.write(inside, x, y + lift), "normal", ground))
  }
  for (const {row, place, cluster} of tagged.filter((tag, rank) => !tag.isNamed && (tag.place[2] || rank < MOST_NAMED_ON_NODES))) {
    const reach = Math.max(place[2] + 0.6 * FONT, 1.15 * FONT)
    const others = scene.litNodes && isLit(cluster) ? [] : solid.filter((disc) => disc !== place)
    const offsets = place[2] ? [reach, -reach] : [reach]
    row.tags.some((name) => offsets.some((down) => add(sheet.write(name, place[0], place[1] + down, others), "normal")))
  }
  return glyphs
}
