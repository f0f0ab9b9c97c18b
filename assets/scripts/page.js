// The page's loop. It asks for a frame only after drawing the last one, so frames never queue, and a hidden
// tab, which draws nothing, stops its chains.
//
// In the markup, data-do names an action and data-set a field to send; data-text, data-html, data-show and
// data-enable name the entries of the picture that an element follows.

import {watchChoosers} from "scf-explorer/choosers.js"
import {watchCloserLook} from "scf-explorer/closer.js"
import {Connection} from "scf-explorer/connection.js"
import {download, watchFiles} from "scf-explorer/files.js"
import {History} from "scf-explorer/history.js"
import {askBeforeLeaving} from "scf-explorer/leaving.js"
import {deliverFrame} from "scf-explorer/messages.js"
import {keepKeys} from "scf-explorer/notebook.js"
import {keepPlace, lastPlace} from "scf-explorer/place.js"
import {watchPointer} from "scf-explorer/pointer.js"
import {watchPresenting} from "scf-explorer/present.js"
import {redraw} from "scf-explorer/redraw.js"
import {Scene} from "scf-explorer/scene.js"
import {watchShortcuts} from "scf-explorer/shortcuts.js"
import {watchTerms} from "scf-explorer/terms.js"
import {fitToDevice} from "scf-explorer/viewport.js"

const TYPING = "input:not([type=checkbox]):not([type=range]), textarea, select"

class Page {
  constructor(model, root) {
    Object.assign(this, {model, root, data: {selection: []}, values: {}, scene: new Scene(), plots: {}})
    this.connection = new Connection(model, root)
    model.on("remove", () => {
      this.removed = true
      this.connection.close()
      Object.values(this.plots).forEach((plot) => plot.remove())
    })
  }

  async start() {
    watchControls(this)
    watchFiles(this)
    // Bokeh builds plots only inside the document, which the root has yet to join.
    while (!this.root.isConnected) {
      if (this.removed) return
      await new Promise((resolve) => setTimeout(resolve, 20))
    }
    for (const element of this.root.querySelectorAll("[data-plot]")) {
      const plot = (this.plots[element.dataset.plot] = await Plot.build(element, JSON.parse(this.model.blueprints)))
      watchPointer(plot, this)
      new ResizeObserver(() => redraw(this, plot, {moved: true})).observe(element)
    }
    this.model.on("msg:custom", (text) => deliverFrame(this.root, text, (frame) => this.receive(frame)))
    watchCloserLook(this)
    watchShortcuts(this.root)
    watchChoosers(this)
    watchTerms(this.root)
    watchPresenting(this, this.model.embedded ? this.root : document)
    if (!this.model.embedded && !this.model.recorded) this.history = new History(this)
    if (!this.model.embedded) askBeforeLeaving(() => this.data.unfinished && !this.connection.isLost && !this.data.logged_out)
    if (this.model.embedded) keepKeys(this.root)
    watchKeys(this, this.model.embedded ? this.root : document)
    this.connection.open(this.history ? {place: lastPlace()} : {})
  }

  send(message) {
    clearTimeout(this.timer)
    this.connection.send(message)
  }

  // A notebook hides or detaches outputs that are out of sight, and may bring them back.
  askWhenVisible() {
    if (this.root.offsetWidth) this.send({})
    else if (!this.removed) this.timer = setTimeout(() => this.askWhenVisible(), 500)
  }

  act(action, ...parts) {
    this.send({action, arguments: parts})
  }

  receive({wait, files, changes}) {
    const due = performance.now() + 1000 * wait
    clearTimeout(this.timer)
    cancelAnimationFrame(this.animation)
    this.animation = requestAnimationFrame(() => {
      clearTimeout(this.timer)
      this.timer = setTimeout(() => this.askWhenVisible(), Math.max(due - performance.now(), 0))
    })
    this.connection.heard()
    const changed = applyFrame(this, changes)
    this.history?.follow(this.data)
    if (this.history && changed.has("data:place") && !this.connection.isLoggingOut && !this.data.logged_out) keepPlace(this.data.place)
    if (changed.has("data:logged_out") && this.data.logged_out) {
      keepPlace("")
      if (!this.connection.isLoggingOut) location.reload()
    }
    if (changed.has("data:dialog")) this.showDialog()
    if (["column", "text:sweep", "data:view", "data:left.clusters", "data:right.clusters"].some((key) => changed.has(key))) this.root.dataset.frames = Number(this.root.dataset.frames ?? 0) + 1
    files.forEach(download)
  }

  showDialog() {
    for (const dialog of this.root.querySelectorAll("dialog")) {
      if (dialog.dataset.dialog !== this.data.dialog) dialog.close()
      else if (!dialog.open) dialog.showModal()
    }
  }

  toggleSelected(node, side) {
    const others = this.data.selection.filter((selected) => selected !== node)
    this.data.selection = others.length < this.data.selection.length ? others : [...others, node]
    this.act("select", this.data.selection, Number(side === "right"))
  }
}

function watchControls(page) {
  const {root} = page
  const send = (element, value) => {
    if (element.dataset.set) page.act("set", element.dataset.set, value)
    else if (element.dataset.do) page.act(element.dataset.do, ...(value ? [value] : []))
  }
  root.addEventListener("click", ({target, detail}) => {
    const button = target.closest("button")
    if (!button) return
    send(button, button.value)
    // After a click with the mouse, space should pause rather than press the same button again.
    if (detail && !button.closest("dialog")) root.focus({preventScroll: true})
  })
  root.addEventListener("input", ({target}) => {
    target.dataset.editing = "true"
    if (target.type === "range") send(target, target.value)
  })
  root.addEventListener("change", ({target}) => {
    delete target.dataset.editing
    if ("find" in target.dataset) {
      const [{labels}, name] = [page.data.graph, target.value.trim()]
      const node = labels.includes(name) ? labels.indexOf(name) : labels.findIndex((label) => label.toLowerCase() === name.toLowerCase())
      target.setCustomValidity(node < 0 && target.value ? "No node has that name." : "")
      if (!target.reportValidity() || node < 0) return
      page.toggleSelected(node, "right")
    } else if (target.value || !target.dataset.do) {
      send(target, target.type === "checkbox" ? String(target.checked) : target.value)
    }
    if (target.dataset.do || "find" in target.dataset) target.value = ""
  })
  for (const dialog of root.querySelectorAll("dialog")) {
    dialog.addEventListener("close", () => page.data.dialog === dialog.dataset.dialog && page.act("dialog"))
  }
}

function watchKeys(page, area) {
  area.addEventListener("keydown", (event) => {
    const target = event.composedPath()[0]
    if (event.altKey || event.ctrlKey || event.metaKey || page.data.dialog || target.matches?.(TYPING)) return
    const isOwnKey = target.matches?.(event.key === " " ? "button, summary, input" : "input")
    const action = {" ": "play", ArrowRight: "step", ArrowLeft: "step_back"}[event.key]
    if (event.key === "Escape") page.act("select", [], 1)
    if (!action || isOwnKey) return
    event.preventDefault()
    event.stopPropagation()
    page.act(action)
  })
}

export function render({model}) {
  if (!model.embedded) fitToDevice()
  const root = document.createElement("div")
  root.className = model.embedded ? "explorer embedded stale" : "explorer stale"
  root.tabIndex = -1
  root.innerHTML = model.markup
  new Page(model, root).start()
  return root
}
