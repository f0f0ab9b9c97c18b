// Bring the plots, the table and all that can be lit up to date, after a frame or a gesture.

import {isZoomed, resetCamera} from "scf-explorer/camera.js"
import {drawTables} from "scf-explorer/cluster_table.js"
import {drawMatrix} from "scf-explorer/matrix.js"
import {drawNetwork} from "scf-explorer/network.js"
import {SIDES} from "scf-explorer/scene.js"

/** @import {Change, Page, Plot} from "scf-explorer/types.js" */

const TABLE_MS = 350
// The entries of data that call for each kind of redrawing. Those with a dot are of the plot's own side.
const CAUSES = {
  network: {moved: ["graph", "positions", ".places", ".discs", ".bands"], painted: ["groups", ".clusters", ".inks", ".certainty", ".differing", ".table"]},
  matrix: {moved: ["graph"], painted: [".clusters", ".inks", ".matrix", ".shades", ".cells"]},
  chart: {moved: [], painted: []},
}

/** @type {(page: Page, plot: Plot, change: Change) => void} */
export function redraw({scene, data}, plot, change) {
  const {graph} = scene
  if (!graph) return
  const nodes = [...data.selection, ...scene.sides[plot.side].touched, scene.hovered, scene.found]
  const marked = nodes.filter((node) => node >= 0 && node < graph.labels.length)
  if (plot.kind === "network") drawNetwork(scene, graph, plot, change, marked)
  if (plot.kind === "matrix") drawMatrix(scene, graph, plot, change, marked)
  if (change.moved) plot.element.classList.toggle("zoomed", isZoomed(plot))
  plot.flush()
}

/** @type {(page: Page, change: Change) => void} */
export function redrawAll(page, change) {
  for (const plot of Object.values(page.plots)) redraw(page, plot, change)
}

/** @param {Page} page */
function lightMarkup({root, scene}) {
  const keys = new Set([scene.litKey, ...SIDES.flatMap((side) => [...scene.sides[side].litClusters].map((cluster) => `${side}:${cluster}`))])
  root.classList.toggle("has-lit", Boolean(scene.litNodes))
  for (const element of root.querySelectorAll(scene.litNodes ? "[data-light]" : ".lit")) {
    const [own, also] = ["data-light", "data-also"].map((name) => element.getAttribute(name))
    // A ribbon is lit only by the very part at one of its ends.
    const isLit = also === null ? keys.has(own ?? "") : [own, also].includes(scene.litKey)
    element.classList.toggle("lit", Boolean(scene.litNodes) && isLit)
  }
}

/** @param {Page} page Python may be following what stands out in a component. */
function reportLit(page) {
  const {lit} = page.scene
  if (page.model.embedded) page.act("light", ...(!lit ? [] : "group" in lit ? ["group", lit.group] : [lit.side, String(lit.colour)]))
}

/**
 * Light up a cluster or a known group everywhere, or with "" nothing.
 * @param {Page} page
 * @param {string} key
 */
export function light(page, key) {
  page.scene.light(key)
  reportLit(page)
  redrawAll(page, {lit: true})
  drawTables(page.root, page.scene)
  lightMarkup(page)
  scrollToLit(page.root)
}

/** @param {Element} root */
function scrollToLit(root) {
  for (const list of root.querySelectorAll("[data-table], .levels, .flow > *")) {
    const [outer, row] = [list.getBoundingClientRect(), list.querySelector(".lit")?.getBoundingClientRect()]
    // The page itself must not scroll, as it would for scrollIntoView. A table's heading hides its top.
    if (row && (row.top < outer.top + 44 || row.bottom > outer.bottom)) list.scrollTop += row.top - outer.top - outer.height / 2
  }
}

/** @type {WeakMap<Page, {at: number, timer?: number}>} */
const renewals = new WeakMap()

/** @type {(page: Page, isUrgent: boolean) => void} No oftener than they can be read. */
function renewTables(page, isUrgent) {
  const last = renewals.get(page) ?? {at: -TABLE_MS}
  const wait = last.at + TABLE_MS - performance.now()
  clearTimeout(last.timer)
  if (wait > 0 && !isUrgent) {
    last.timer = setTimeout(() => renewTables(page, true), wait)
    return
  }
  renewals.set(page, {at: performance.now()})
  drawTables(page.root, page.scene)
  lightMarkup(page)
}

/** @param {Element} root */
function forgetSearch(root) {
  const box = root.querySelector("[data-search]")
  if (!(box instanceof HTMLInputElement)) return
  box.value = ""
  box.setCustomValidity("")
  box.list?.replaceChildren()
}

/** @param {Page} page */
function showLevel({root, scene: {view}}) {
  const slider = root.querySelector("[data-level]")
  if (!(slider instanceof HTMLInputElement) || !slider.nextElementSibling) return
  const level = Math.min(view.level ?? view.reported, view.levels)
  if (!slider.dataset.editing) Object.assign(slider, {max: view.levels, value: level})
  const coarser = level === view.reported ? "as reported" : `${level} of ${view.levels}`
  slider.nextElementSibling.textContent = level < view.levels ? coarser : "all"
}

/**
 * @param {Page} page
 * @param {Set<string>} changed A frame's kinds of entry, and its keys.
 */
export function showChanges(page, changed) {
  const {root, scene, data} = page
  if (changed.has("data:dimmings") && data.dimmings && scene.lit) light(page, "")
  const [wasGraph, wasLit, {places}, wasChosen] = [scene.graph, Boolean(scene.litNodes), scene.view, scene.lit]
  for (const key of changed) if (key.startsWith("data:")) scene.take(key.slice(5), data[key.slice(5)])
  // A new view has nothing lit, whatever an earlier one said.
  if ((wasChosen || (scene.graph && !wasGraph)) && !scene.lit) reportLit(page)
  if (wasGraph?.labels.length !== scene.graph?.labels.length || (changed.has("data:graph") && changed.has("data:positions"))) {
    Object.values(page.plots).forEach(resetCamera)
  }
  if (places !== scene.view.places) for (const plot of Object.values(page.plots)) plot.resetZoom()
  /** @type {(names: string[], side: string) => boolean} */
  const has = (names, side) => names.some((name) => changed.has(`data:${name.startsWith(".") ? side : ""}${name}`))
  const isRegrouped = SIDES.some((side) => has(["graph", "groups", ".clusters", ".colours"], side))
  const lit = isRegrouped && scene.followLit()
  if (changed.has("data:graph") && scene.found < 0) forgetSearch(root)
  if (changed.has("data:view")) {
    Object.assign(root.dataset, {closer: scene.view.closer, picture: scene.view.picture, below: scene.view.below})
    showLevel(page)
  }
  for (const plot of Object.values(page.plots)) {
    const moved = has(CAUSES[plot.kind].moved, plot.side) || places !== scene.view.places || changed.has(`box:${plot.figure.name}`)
    const painted = has(CAUSES[plot.kind].painted, plot.side) || (isRegrouped && wasLit)
    if (moved || painted || has(["selection", ".touched"], plot.side) || Object.keys(plot.pending).length) {
      redraw(page, plot, {moved, painted, lit})
    }
  }
  const isRetabled = isRegrouped || SIDES.some((side) => has(["view", ".table", ".inks"], side))
  if (isRetabled) renewTables(page, changed.has("data:view"))
  if ((wasLit || scene.litNodes) && (isRegrouped || changed.has("html"))) lightMarkup(page)
  if (scene.litNodes && changed.has("data:view")) scrollToLit(root)
}
