// The controls for a closer look that the browser handles itself: lighting up, search, zoom and the level's slider.

import {centreOn, clamp, lensOf} from "scf-explorer/camera.js"
import {drawTables, pressInTable} from "scf-explorer/cluster_table.js"
import {matrices} from "scf-explorer/matrix.js"
import {moveCameras} from "scf-explorer/pointer.js"
import {light, redrawAll} from "scf-explorer/redraw.js"

/** @import {Graph} from "scf-explorer/scene.js" */
/** @import {Page} from "scf-explorer/types.js" */

const MOST_SUGGESTED = 12
// How many nodes are left in view round one that is found.
const NEIGHBOURHOOD = 40
const MATRIX_ROWS = 30
// As in page/session/choices.py.
const FINEST_LEVEL = "1000000"

/** Without case or accents. */
function plain(/** @type {string} */ name) {
  return name.normalize("NFKD").replace(/\p{M}/gu, "").trim().toLowerCase()
}

/**
 * The nodes with this in their names: the very name first, then names that begin with it, and hubs before others.
 * @param {Graph} graph
 * @param {string} typed
 */
function matches({labels, hubsFirst}, typed) {
  const wanted = plain(typed)
  const ranked = hubsFirst.map((node) => {
    const name = plain(labels[node])
    return {node, rank: [labels[node] === typed, name === wanted, name.startsWith(wanted), name.includes(wanted)].indexOf(true)}
  })
  return ranked.filter(({rank}) => wanted && rank >= 0).sort((one, other) => one.rank - other.rank).map(({node}) => node)
}

/** @type {(page: Page, node: number) => void} */
function goTo(page, node) {
  const {scene} = page
  scene.found = node
  for (const plot of node < 0 ? [] : Object.values(page.plots)) {
    const [{x, y}, matrix] = [scene.placesOn(plot.side), matrices.get(plot)]
    if (plot.kind === "network" && !scene.sides[plot.side].bands) {
      const reach = Float32Array.from(x, (across, other) => Math.hypot(across - x[node], y[other] - y[node])).sort()[NEIGHBOURHOOD]
      const {width, height, scale} = lensOf(plot)
      // The view gets the area of the circle that holds those nodes.
      const span = Math.sqrt((width * height) / Math.PI) / (scale / plot.zoom) || 0.6
      centreOn(plot, [x[node], y[node]], reach ? span / reach : 1)
    } else if (matrix) {
      const span = Math.min(MATRIX_ROWS / matrix.count, 1)
      const start = clamp((matrix.rows[node] + 0.5) / matrix.count - span / 2, 0, 1 - span)
      plot.window = {across: start, down: start, span}
    }
  }
  redrawAll(page, {moved: true})
  // Views without nodes can still show its cluster.
  if (node >= 0 && ["graph", "levels", "flow"].includes(scene.view.picture)) light(page, `right:${scene.sides.right.clusters[node]}`)
}

/** @type {(page: Page, box: HTMLInputElement) => void} */
function watchSearch(page, box) {
  const found = () => (page.scene.graph ? matches(page.scene.graph, box.value) : [])
  const search = () => {
    const [node = -1] = found()
    box.setCustomValidity(node < 0 && box.value.trim() ? "No node has that in its name." : "")
    box.reportValidity()
    goTo(page, node)
  }
  box.addEventListener("input", (event) => {
    box.setCustomValidity("")
    const options = found().slice(0, MOST_SUGGESTED).map((node) => new Option("", page.scene.graph?.labels[node]))
    box.list?.replaceChildren(...options)
    // A suggestion that is chosen arrives as no key press.
    if (!box.value || !(event instanceof InputEvent) || event.inputType === "insertReplacementText") search()
  })
  box.addEventListener("keydown", ({key}) => key === "Enter" && search())
}

/** @type {(page: Page, slider: HTMLInputElement) => void} */
function watchLevel(page, slider) {
  slider.addEventListener("input", () => {
    const level = slider.value === slider.max ? FINEST_LEVEL : slider.value
    page.act("set", "level", slider.valueAsNumber === page.scene.view.reported ? "0" : level)
  })
}

/** @param {Page} page */
export function watchCloserLook(page) {
  const {root, scene} = page
  /** @type {(target: EventTarget | null) => string | null} */
  const keyOf = (target) => (target instanceof Element && target.closest("[data-light]")?.getAttribute("data-light")) || null
  /** @type {string | null} A frame may replace an element between the press and the click. */
  let pressed = null
  const toggle = (/** @type {string} */ key) => light(page, key === scene.litKey ? "" : key)
  root.addEventListener("pointerdown", ({target, button}) => {
    pressed = button || (target instanceof Element && target.closest("[data-members]")) ? null : keyOf(target)
  })
  root.addEventListener("pointerup", ({target}) => {
    if (pressed && pressed === keyOf(target) && !String(getSelection() ?? "")) toggle(pressed)
  })
  root.addEventListener("click", ({target, detail}) => {
    if (!(target instanceof Element)) return
    const [key, factor] = [keyOf(target), target.closest("[data-zoom]")?.getAttribute("data-zoom")]
    if (pressInTable(target)) drawTables(root, scene)
    else if (target.closest("[data-unlight]")) light(page, "")
    else if (key && !detail) toggle(key)
    else if (factor) moveCameras(page, scene.view.picture === "matrix" ? "matrix" : "network", Number(factor) ? {factor: Number(factor)} : null)
  })
  ;(page.model.embedded ? root : document).addEventListener("keydown", (event) => {
    if (event instanceof KeyboardEvent && event.key === "Escape" && scene.lit) light(page, "")
  })
  for (const box of root.querySelectorAll("input[data-search]")) watchSearch(page, /** @type {HTMLInputElement} */ (box))
  for (const slider of root.querySelectorAll("input[data-level]")) watchLevel(page, /** @type {HTMLInputElement} */ (slider))
}
