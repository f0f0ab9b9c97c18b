// The pointer on the plots: hover to mark a node everywhere, click or lasso to select, drag to move, wheel to zoom.

const DRAG_PIXELS = 4

function nodeAt(plot, data, [x, y]) {
  if (!data.graph || plot.kind === "chart") return -1
  if (plot.kind === "matrix") {
    const {of_node, count} = data[`${plot.side}.rows`]
    return count === of_node.length && x <= 1 ? of_node.indexOf(Math.floor((1 - y) * count)) : -1
  }
  let [nearest, best] = [-1, Math.max(1.3 * data.graph.radius, 5 / plot.unit) / Math.sqrt(plot.zoom)]
  data.positions[0].forEach((nodeX, node) => {
    const distance = Math.hypot(nodeX - x, data.positions[1][node] - y)
    if (distance < best) [nearest, best] = [node, distance]
  })
  return nearest
}

function encloses(corners, x, y) {
  let inside = false
  corners.forEach(([x0, y0], index) => {
    const [x1, y1] = corners[(index + 1) % corners.length]
    if (y0 > y !== y1 > y && x < x0 + ((y - y0) / (y1 - y0)) * (x1 - x0)) inside = !inside
  })
  return inside
}

function describeNode(plot, data, node) {
  const certainty = data[`${plot.side}.certainty`][node]
  const parts = [data.graph.labels[node], data.graph.groups?.[node]]
  return [...parts, certainty < 1 && `${Math.round(100 * certainty)}% in this cluster`].filter(Boolean).join(" · ")
}

function watchPointer(plot, page) {
  const {element} = plot
  const {data} = page
  const [tooltip, lasso] = [page.root.querySelector(".tooltip"), page.root.querySelector(".lasso polygon")]
  const select = (nodes) => {
    data.selection = nodes
    page.act("select", nodes, Number(plot.side === "right"))
  }
  let press = null

  const hover = (node, event) => {
    tooltip.hidden = node < 0
    element.style.cursor = node < 0 ? "" : "pointer"
    if (node >= 0) {
      tooltip.textContent = describeNode(plot, data, node)
      tooltip.style.translate = `${Math.min(event.clientX + 14, innerWidth - tooltip.offsetWidth - 4)}px ${event.clientY + 14}px`
    }
    page.hover(node)
  }

  element.addEventListener("pointerleave", () => hover(-1))
  element.addEventListener("pointermove", (event) => {
    const point = plot.toData(event)
    if (!press) return hover(nodeAt(plot, data, point), event)
    press.moved ||= Math.hypot(event.clientX - press.x, event.clientY - press.y) > DRAG_PIXELS
    if (!press.moved) return
    tooltip.hidden = true
    if (press.node >= 0) {
      page.moveNode(press.node, point)
    } else {
      press.corners.push(point)
      lasso.setAttribute("points", `${lasso.getAttribute("points") ?? ""} ${event.clientX},${event.clientY}`)
    }
  })
  if (plot.kind !== "network") return

  const release = () => {
    press = null
    lasso.removeAttribute("points")
  }
  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !data.graph) return
    const point = plot.toData(event)
    press = {node: nodeAt(plot, data, point), x: event.clientX, y: event.clientY, corners: [point]}
    element.setPointerCapture(event.pointerId)
  })
  element.addEventListener("pointercancel", release)
  element.addEventListener("pointerup", (event) => {
    if (!press) return
    const {node, moved, corners} = press
    const [x, y] = data.positions
    release()
    if (node >= 0 && moved) page.act("drag", node, x[node], y[node])
    else if (node >= 0) page.toggleSelected(node, plot.side)
    else select([...(event.shiftKey ? data.selection : []), ...[...x.keys()].filter((n) => encloses(corners, x[n], y[n]))])
  })
  element.addEventListener("dblclick", () => page.zoom((each) => each.resetZoom()))
  element.addEventListener(
    "wheel",
    (event) => {
      if (!event.ctrlKey && !event.metaKey) return
      event.preventDefault()
      const zoom = Math.min(Math.max(plot.zoom * Math.exp(-event.deltaY / 300), 1), 40)
      const centre = [0, 1].map((axis) => (plot.box[axis] + plot.box[axis + 2]) / 2)
      // The point under the pointer stays where it is.
      const shift = plot.toData(event).map((at, axis) => at - centre[axis] - ((at - centre[axis] - plot.shift[axis]) * plot.zoom) / zoom)
      page.zoom((each) => Object.assign(each, {zoom, shift: zoom > 1 ? shift : [0, 0]}))
    },
    {passive: false},
  )
}
