// The six Bokeh figures. They live in the browser alone, and frames fill their columns.

import {embedFigure, replaceData, squareImage} from "scf-explorer/bokeh_internals.js"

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

  setImage(layer, encoded) {
    const pixels = Uint8Array.from(atob(encoded), (letter) => letter.charCodeAt(0))
    this.set(layer, {image: [squareImage(pixels)]})
  }

  // Bokeh sizes markers and text in pixels; the server gives their spans in the plot's own units.
  get markerUnit() {
    const unit = this.unit ?? 0
    // On a small plot markers shrink less than the layout, so that the names in them stay legible.
    return Math.max(unit, Math.min(this.boost * unit, LEGIBLE_UNIT)) * Math.sqrt(this.zoom)
  }

  scaleMarkers(layer) {
    const pixels = this.markerUnit
    this.set(layer, {size: this.column(layer, "span").map((span) => Math.max(span * pixels, 1.5))})
  }

  scaleText(layer) {
    const sizes = this.column(layer, "font_span").map((span) => span * (this.unit ?? 0))
    this.set(layer, {font: sizes.map((size) => `${size < SMALLEST_FONT ? 0 : size.toFixed(1)}px`)})
  }
}

function placeNetwork(plot, graph, [x, y]) {
  const at = (values, nodes) => nodes.map((node) => values[node])
  const [x0, y0, x1, y1] = [at(x, graph.sources), at(y, graph.sources), at(x, graph.targets), at(y, graph.targets)]
  const inside = graph.names === "inside"
  plot.boost = inside ? 1.3 : 1
  const radius = graph.radius * plot.markerUnit
  plot.set("edges", {x0, y0, x1, y1})
  plot.set("nodes", {x, y})
  plot.set("cores", {x, y})

  const head = Math.min(Math.max(0.75 * radius, 3), 9)
  const back = (radius + 0.6 * head) / ((plot.unit ?? 1) * plot.zoom)
  const angles = graph.arrows ? x0.map((_, edge) => Math.atan2(y1[edge] - y0[edge], x1[edge] - x0[edge])) : []
  plot.set("arrows", {
    x: angles.map((angle, edge) => x1[edge] - back * Math.cos(angle)),
    y: angles.map((angle, edge) => y1[edge] - back * Math.sin(angle)),
    angle: angles.map((angle) => angle - Math.PI / 2),
    size: angles.map(() => head),
  })

  const font = inside ? Math.min(1.1 * radius, 14) : Math.min(Math.max(0.95 * radius, 9), 13)
  const named = graph.names === "none" ? [] : graph.labels
  plot.set("names", {
    x: x.slice(0, named.length),
    y: y.slice(0, named.length),
    text: named.map((name) => (name.length > 18 ? `${name.slice(0, 17)}…` : name)),
    font: named.map(() => `${font < SMALLEST_FONT ? 0 : font.toFixed(1)}px`),
    background_fill_color: named.map(() => (inside || font < SMALLEST_FONT ? null : "#ffffffb8")),
    y_offset: named.map(() => (inside ? 0.5 : radius + 0.75 * font)),
  })
}

function markNodes(plot, nodes, data) {
  if (!data.graph) return
  if (plot.kind === "network") {
    const [x, y] = data.positions
    const size = 2 * data.graph.radius * plot.markerUnit * 1.25 + 7
    plot.set("marks", {x: nodes.map((node) => x[node]), y: nodes.map((node) => y[node]), size: nodes.map(() => size)})
  } else if (plot.kind === "matrix") {
    const {of_node, count} = data[`${plot.side}.rows`]
    const starts = [...new Set(nodes.map((node) => of_node[node] / count))]
    const stops = starts.map((start) => start + Math.max(1 / count, 0.005))
    const [zeros, ones] = [starts.map(() => 0), starts.map(() => 1)]
    // A few nodes get a row and a column each; many would hide the matrix, so they get a tick at its edge.
    const reach = starts.length <= 3 ? ones : starts.map(() => 0.05)
    plot.set("marks", {
      left: [...zeros, ...starts],
      right: [...reach, ...stops],
      bottom: [...stops.map((stop) => 1 - stop), ...reach.map((length) => 1 - length)],
      top: [...starts.map((start) => 1 - start), ...ones],
    })
  }
}
