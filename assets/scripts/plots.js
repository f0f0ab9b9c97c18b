// The six Bokeh figures. They live in the browser alone, and frames fill their columns.

import {embedFigure, replaceData} from "scf-explorer/bokeh_internals.js"

const SMALLEST_FONT = 6.5
const LEGIBLE_UNIT = 310

class Plot {
  static async build(element, blueprints) {
    const view = await embedFigure(blueprints[element.dataset.plot.split(".")[1]], element)
    view.figure.name = element.dataset.plot
    return new Plot(view, element)
  }

  constructor(view, element) {
    const figure = view.figure
    Object.assign(this, {figure, element, remove: () => view.remove()})
    ;[this.side, this.kind] = figure.name.split(".")
    this.layers = Object.fromEntries(figure.renderers.map((renderer) => [renderer.name, renderer]))
    this.pending = {}
    this.box = null
    this.boost = 1
    this.resetZoom()
  }

  resetZoom() {
    this.zoom = 1
    this.shift = [0, 0]
  }

  set(layer, columns) {
    this.pending[layer] = Object.assign(this.pending[layer] ?? {}, columns)
  }

  column(layer, name) {
    return this.pending[layer]?.[name] ?? this.layers[layer].data_source.data[name] ?? []
  }

  flush() {
    for (const [layer, columns] of Object.entries(this.pending)) {
      const renderer = this.layers[layer]
      const data = {...renderer.data_source.data, ...columns}
      const visible = Object.values(data).some((column) => column.length)
      if (visible || renderer.visible) replaceData(renderer.data_source, data)
      renderer.visible = visible
    }
    this.pending = {}
  }

  // Fit the box into the element with equal scales on both axes, so that cells are square and discs round.
  fit() {
    const {width, height} = this.element.getBoundingClientRect()
    if (!this.box || !width || !height) return
    const [left, bottom, right, top] = this.box
    this.unit = Math.min(width / (right - left), height / (top - bottom))
    const scale = this.unit * this.zoom
    const [x, y] = [(left + right) / 2 + this.shift[0], (bottom + top) / 2 + this.shift[1]]
    this.figure.x_range.setv({start: x - width / scale / 2, end: x + width / scale / 2})
    this.figure.y_range.setv({start: y - height / scale / 2, end: y + height / scale / 2})
  }

  toData(event) {
    const bounds = this.element.getBoundingClientRect()
    const {x_range: x, y_range: y} = this.figure
    return [
      x.start + ((event.clientX - bounds.left) / bounds.width) * (x.end - x.start),
      y.end - ((event.clientY - bounds.top) / bounds.height) * (y.end - y.start),
    ]
  }

  setAxes(axes) {
    const {x_range, y_range, below, left} = this.figure
    axes.forEach(([start, end, ticks, format], index) => {
      const axis = [below, left][index][0]
      ;[x_range, y_range][index].setv({start, end})
      axis.ticker.setv({desired_num_ticks: ticks})
      axis.formatter.setv({format})
    })
  }

  // Bokeh sizes markers and text in pixels; the server gives their spans in the plot's own units.
  get markerUnit() {
    const unit = this.unit ?? 0
    // On a small plot markers shrink less than the layout, so that the names in them stay legible.
    return Math.max(unit, Math.min(this.boost * unit, LEGIBLE_UNIT)) * Math.sqrt(this.zoom)
  }

  scaleText(layer) {
    const sizes = this.column(layer, "font_span").map((span) => span * (this.unit ?? 0))
    this.set(layer, {font: sizes.map((size) => `${size < SMALLEST_FONT ? 0 : size.toFixed(1)}px`)})
  }
}
