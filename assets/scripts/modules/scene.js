// What the server has sent, unpacked for drawing, and what the visitor has lit up.

/** @import {Band, ClusterRow, Numbers, SentCells, SentGraph, SentMatrix, SideName, View} from "scf-explorer/types.js" */

/** @type {SideName[]} */
export const SIDES = ["left", "right"]
const ARRAYS = {Uint8: Uint8Array, Uint16: Uint16Array, Uint32: Uint32Array, Float32: Float32Array, Float64: Float64Array}
// Past either, Bokeh's markers and lines are too slow for a live picture.
const MOST_NODES = 300
const MOST_EDGES = 2000

/**
 * The array that Python's `packed` wrote.
 * @param {string} text
 * @returns {Numbers}
 */
export function unpacked(text) {
  const [kind, content] = text.split(":")
  const letters = atob(content)
  const bytes = new Uint8Array(letters.length)
  for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at)
  return new ARRAYS[/** @type {keyof typeof ARRAYS} */ (kind)](bytes.buffer)
}

/** @param {string} text */
function unpackedPlaces(text) {
  const both = unpacked(text)
  return {x: both.subarray(0, both.length / 2), y: both.subarray(both.length / 2)}
}

/** @param {SentGraph} sent */
function unpackedGraph(sent) {
  const [sources, targets] = [sent.sources, sent.targets].map(unpacked)
  const weights = sent.weights ? unpacked(sent.weights) : null
  const degrees = new Uint32Array(sent.labels.length)
  let [ties, heaviest] = [0, 0]
  for (let edge = 0; edge < sources.length; edge++) {
    if (sources[edge] === targets[edge]) continue
    heaviest = Math.max(heaviest, Math.abs(weights?.[edge] ?? 1))
    degrees[sources[edge]]++
    degrees[targets[edge]]++
    ties++
  }
  const hubsFirst = [...sent.labels.keys()].sort((one, other) => degrees[other] - degrees[one])
  ties = Math.min(ties, sent.most_shown)
  const [gapSources, gapTargets, rows] = sent.unknown.map(unpacked)
  const unknown = {sources: gapSources, targets: gapTargets, silent: new Set(rows)}
  const isLarge = degrees.length > MOST_NODES || ties > MOST_EDGES
  // Self-loops come after all the ties.
  return {...sent, sources, targets, weights, degrees, hubsFirst, ties, heaviest, isLarge, unknown}
}

/** @typedef {ReturnType<typeof unpackedGraph>} Graph */

export class Side {
  /** @type {Numbers} Each node's cluster. */
  clusters = new Uint8Array()
  /** @type {Numbers} In per cent. */
  certainty = new Uint8Array()
  /** @type {number[]} Each cluster's palette index, which stays with it when its number changes. */
  colours = []
  /** @type {string[]} */
  inks = []
  /** @type {number[]} */
  touched = []
  /** @type {ClusterRow[] | null} */
  table = null
  /** @type {ReturnType<typeof unpackedPlaces> | null} In the layout by cluster. */
  places = null
  /** @type {[x: number[], y: number[], radii: number[]] | null} */
  discs = null
  /** @type {{unit: string, drawn: Band[]} | null} */
  bands = null
  /** @type {number[] | null} */
  differing = null
  /** @type {SentMatrix | null} */
  matrix = null
  /** @type {Numbers} */
  shades = new Uint8Array()
  /** @type {SentCells} */
  cells = {}
  /** @type {Set<number>} */
  litClusters = new Set()
}

/** @type {Record<string, (text: string) => unknown>} */
const UNPACKERS = {clusters: unpacked, certainty: unpacked, shades: unpacked, places: unpackedPlaces}

export class Scene {
  /** @type {Graph | null} */
  graph = null
  /** @type {{of_node: Numbers, names: string[], marks: [shape: string, sign: string, path: string][]}} */
  groups = {of_node: new Uint8Array(), names: [], marks: []}
  positions = unpackedPlaces("Float32:")
  /** @type {View} */
  view = {closer: false, picture: "network", below: "plots", levels: 0, reported: 0, level: null, places: "ties"}
  sides = {left: new Side(), right: new Side()}
  hovered = -1
  found = -1
  /** @type {{side: SideName, colour: number} | {group: string} | null} */
  lit = null
  /** @type {Uint8Array | null} */
  litNodes = null

  /**
   * Take one of a frame's entries of data. Those that are not about the plots are passed over.
   * @param {string} name
   * @param {unknown} value
   */
  take(name, value) {
    const [owner, part] = name.split(".")
    if (owner === "left" || owner === "right") {
      Object.assign(this.sides[owner], {[part]: typeof value === "string" ? UNPACKERS[part](value) : value})
    } else if (name === "graph") {
      const before = this.graph?.labels.join()
      this.graph = unpackedGraph(/** @type {SentGraph} */ (value))
      if (before !== this.graph.labels.join()) Object.assign(this, {hovered: -1, found: -1, lit: null})
    } else if (name === "groups") {
      const groups = /** @type {Scene["groups"] & {of_node: string}} */ (value)
      this.groups = {...groups, of_node: unpacked(groups.of_node)}
    } else if (name === "positions") {
      this.positions = unpackedPlaces(String(value))
    } else if (name === "view") {
      this.view = /** @type {View} */ (value)
    }
  }

  /** @param {SideName} side */
  placesOn(side) {
    return this.sides[side].places ?? this.positions
  }

  /** What is lit, as the markup names it: "left:3" for a cluster, "group:Outcasts" for a known group, or "". */
  get litKey() {
    const {lit} = this
    if (!lit) return ""
    return "group" in lit ? `group:${lit.group}` : `${lit.side}:${this.sides[lit.side].colours.indexOf(lit.colour)}`
  }

  /** @param {string} key As `litKey` gives it. */
  light(key) {
    const [owner, name] = [key.split(":", 1)[0], key.slice(key.indexOf(":") + 1)]
    if (owner === "left" || owner === "right") this.lit = {side: owner, colour: this.sides[owner].colours[Number(name)]}
    else this.lit = owner === "group" ? {group: name} : null
    this.followLit()
  }

  /** A cluster is lit if most of it is, or if it has most of what is. Says whether other nodes are lit than before. */
  followLit() {
    const {lit, groups} = this
    const labels = lit && ("group" in lit ? groups.of_node : this.sides[lit.side].clusters)
    const wanted = lit && ("group" in lit ? groups.names.indexOf(lit.group) : this.sides[lit.side].colours.indexOf(lit.colour))
    const nodes = labels && wanted !== -1 ? Uint8Array.from(labels, (label) => Number(label === wanted)) : null
    const total = nodes?.reduce((sum, isLit) => sum + isLit, 0) ?? 0
    const before = this.litNodes
    this.litNodes = nodes
    for (const side of Object.values(this.sides)) {
      side.litClusters = new Set()
      if (!nodes) continue
      const [sizes, shared] = [0, 1].map(() => new Uint32Array(side.inks.length))
      side.clusters.forEach((cluster, node) => {
        sizes[cluster]++
        shared[cluster] += nodes[node]
      })
      shared.forEach((count, cluster) => {
        if (2 * count > Math.min(sizes[cluster], total)) side.litClusters.add(cluster)
      })
    }
    return nodes && before ? nodes.some((isLit, node) => isLit !== before[node]) : nodes !== before
  }

  /**
   * Which nodes are in full colour, or null if all are.
   * @param {SideName} name
   */
  stressedOn(name) {
    const {differing, clusters} = this.sides[name]
    if (!differing) return this.litNodes
    const stressed = new Uint8Array(clusters.length)
    for (const node of differing) stressed[node] = this.litNodes?.[node] ?? 1
    return stressed
  }
}
