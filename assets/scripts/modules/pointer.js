// The pointer on the plots. It hovers to describe, clicks to select or light up, and drags, lassos, pans and zooms.

import {isZoomed, moveCamera, resetCamera} from "scf-explorer/camera.js"
import {matrices} from "scf-explorer/matrix.js"
import {light, redraw, redrawAll} from "scf-explorer/redraw.js"
import {encloses, NOTHING, targetAt} from "scf-explorer/targets.js"

/** @import {Target} from "scf-explorer/targets.js" */
/** @import {Page, Plot, Point} from "scf-explorer/types.js" */
/** @typedef {{target: Target, start: Point, corners: Point[], does: "drag" | "lasso" | "pan", moved: boolean}} Press */

const DRAG_PIXELS = 4
const PIXELS_PER_DOUBLING = 210
const SETTLED_MS = 200

/** @type {Set<Plot>} */
const waiting = new Set()
/** @type {WeakMap<Plot, number>} */
const settling = new WeakMap()

/**
 * Change the camera of a plot and of its twin. They are drawn once for all the events before the next frame.
 * @param {Page} page
 * @param {string} kind
 * @param {Parameters<typeof moveCamera>[1] | null} move Null shows all.
 */
export function moveCameras(page, kind, move) {
  for (const plot of Object.values(page.plots).filter((each) => each.kind === kind)) {
    if (move) moveCamera(plot, move, matrices.get(plot)?.count ?? 1)
    else resetCamera(plot)
    if (!waiting.has(plot)) requestAnimationFrame(() => waiting.delete(plot) && redraw(page, plot, {moved: true, isDraft: true}))
    waiting.add(plot)
    clearTimeout(settling.get(plot))
    if (kind === "network") settling.set(plot, setTimeout(() => redraw(page, plot, {moved: true}), SETTLED_MS))
  }
}

class Pointer {
  /** @type {Press | null} */
  press = null
  /** @type {Map<number, Point>} Where each finger or button that is down was last. */
  down = new Map()

  /**
   * @param {Plot} plot
   * @param {Page} page
   */
  constructor(plot, page) {
    this.plot = plot
    this.page = page
    this.tooltip = /** @type {HTMLElement} */ (page.root.querySelector(".tooltip"))
    this.lasso = /** @type {Element} */ (page.root.querySelector(".lasso polygon"))
  }

  /** @type {(target: Target, at?: MouseEvent) => void} */
  hover(target, at) {
    const {tooltip, page} = this
    tooltip.hidden = !target.text
    this.plot.element.style.cursor = target.cluster < 0 ? "" : "pointer"
    if (at && target.text) {
      tooltip.textContent = target.text.replace(/^(?=cluster \d|inside cluster \d)./, (letter) => (target.node < 0 ? letter.toUpperCase() : letter))
      const [left, below] = [Math.min(at.clientX + 14, innerWidth - tooltip.offsetWidth - 4), at.clientY + 14]
      tooltip.style.translate = `${left}px ${below + tooltip.offsetHeight > innerHeight ? below - 28 - tooltip.offsetHeight : below}px`
    }
    if (target.node === page.scene.hovered) return
    page.scene.hovered = target.node
    redrawAll(page, {})
  }

  /** @type {(point: Point) => Point} */
  fromMiddle([x, y]) {
    const {left, top, width, height} = this.plot.element.getBoundingClientRect()
    return [x - left - width / 2, y - top - height / 2]
  }

  /** @param {PointerEvent} event */
  begin(event) {
    const {plot, page} = this
    if (event.button !== 0) return
    this.down.set(event.pointerId, [event.clientX, event.clientY])
    plot.element.setPointerCapture(event.pointerId)
    const [point, side] = [plot.toData(event), page.scene.sides[plot.side]]
    const target = targetAt(page.scene, plot, point)
    const hasNodes = plot.kind === "network" && !side.bands
    // Among a thousand nodes a finger always lands on one, and must still be able to pan.
    const drags = hasNodes && target.node >= 0 && !side.places && !(page.scene.view.closer && event.pointerType === "touch")
    const does = drags ? "drag" : hasNodes && (event.shiftKey || !isZoomed(plot)) ? "lasso" : "pan"
    const isPinch = this.down.size > 1
    this.lasso.removeAttribute("points")
    this.press = {target, start: [event.clientX, event.clientY], corners: [point], does: isPinch ? "pan" : does, moved: isPinch}
  }

  /** @param {PointerEvent} event */
  move(event) {
    const {plot, page, press} = this
    const [point, before] = [plot.toData(event), this.down.get(event.pointerId)]
    if (!press || !before) {
      this.hover(targetAt(page.scene, plot, point), event)
      return
    }
    /** @type {Point} */
    const now = [event.clientX, event.clientY]
    press.moved ||= Math.hypot(now[0] - press.start[0], now[1] - press.start[1]) > DRAG_PIXELS
    if (!press.moved) return
    this.tooltip.hidden = true
    this.down.set(event.pointerId, now)
    const other = [...this.down].find(([finger]) => finger !== event.pointerId)?.[1]
    if (other) {
      const [from, to] = [before, now].map(([x, y]) => Math.hypot(x - other[0], y - other[1]) || 1)
      const about = this.fromMiddle([(before[0] + other[0]) / 2, (before[1] + other[1]) / 2])
      moveCameras(page, plot.kind, {factor: to / from, about, by: [(now[0] - before[0]) / 2, (now[1] - before[1]) / 2]})
    } else if (press.does === "pan") {
      moveCameras(page, plot.kind, {by: [now[0] - before[0], now[1] - before[1]]})
    } else if (press.does === "drag") {
      page.scene.positions.x[press.target.node] = point[0]
      page.scene.positions.y[press.target.node] = point[1]
      moveCameras(page, plot.kind, {})
    } else {
      press.corners.push(point)
      this.lasso.setAttribute("points", `${this.lasso.getAttribute("points") ?? ""} ${now.join()}`)
    }
  }

  /** @type {(nodes: number[]) => void} */
  select(nodes) {
    this.page.data.selection = nodes
    this.page.act("select", nodes, Number(this.plot.side === "right"))
  }

  /** @type {(target: Target, event: PointerEvent) => void} */
  click(target, event) {
    const {plot, page} = this
    const key = target.cluster < 0 ? "" : `${plot.side}:${target.cluster}`
    if (plot.kind === "network" && target.node >= 0 && (event.shiftKey || !page.scene.view.closer)) page.toggleSelected(target.node, plot.side)
    else if (key || page.scene.lit) light(page, key === page.scene.litKey ? "" : key)
    if (plot.kind === "network" && !key && !event.shiftKey && page.data.selection.length) this.select([])
    if (event.pointerType === "touch") this.hover(target, event)
  }

  /** @param {PointerEvent} event */
  end(event) {
    const {page, press} = this
    const {x, y} = page.scene.placesOn(this.plot.side)
    this.down.delete(event.pointerId)
    if (this.down.size) return
    this.press = null
    this.lasso.removeAttribute("points")
    if (!press || (event.type === "pointercancel" && press.does !== "drag")) return
    const {node} = press.target
    if (!press.moved) {
      if (event.type === "pointerup") this.click(press.target, event)
    } else if (press.does === "drag") {
      page.act("drag", node, x[node], y[node])
    } else if (press.does === "lasso") {
      this.select([...(event.shiftKey ? page.data.selection : []), ...[...x.keys()].filter((own) => encloses(press.corners, x[own], y[own]))])
    }
  }

  /** The wheel alone zooms only where it has no page to scroll. */
  wheel(/** @type {WheelEvent} */ event) {
    const {page} = this
    const scrolls = [page.root.querySelector("main"), document.scrollingElement].some((area) => area && area.scrollHeight > area.clientHeight + 1)
    if (!event.ctrlKey && !event.metaKey && (scrolls || page.model.embedded || !page.scene.view.closer)) return
    event.preventDefault()
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1)
    moveCameras(page, this.plot.kind, {factor: 2 ** (-pixels / PIXELS_PER_DOUBLING), about: this.fromMiddle([event.clientX, event.clientY])})
  }
}

/** @type {(plot: Plot, page: Page) => void} */
export function watchPointer(plot, page) {
  if (plot.kind === "chart") return
  const [pointer, {element}] = [new Pointer(plot, page), plot]
  element.addEventListener("pointerdown", (event) => pointer.begin(event))
  element.addEventListener("pointermove", (event) => pointer.move(event))
  element.addEventListener("pointerup", (event) => pointer.end(event))
  element.addEventListener("pointercancel", (event) => pointer.end(event))
  // A finger leaves as it lifts, so its tooltip stays until the next touch.
  element.addEventListener("pointerleave", (event) => event.pointerType === "touch" || pointer.hover(NOTHING))
  page.root.addEventListener("touchstart", () => pointer.hover(NOTHING), {passive: true})
  // A finger that has hold of a node drags it, and does not scroll the page.
  element.addEventListener("touchmove", (event) => pointer.press?.does === "drag" && event.cancelable && event.preventDefault(), {passive: false})
  element.addEventListener("dblclick", () => moveCameras(page, plot.kind, null))
  element.addEventListener("wheel", (event) => pointer.wheel(event), {passive: false})
}
