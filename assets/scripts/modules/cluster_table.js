// The table of clusters. Its rows are mended in place, so that a click, a selection or an open list outlasts a frame.

import {SIDES} from "scf-explorer/scene.js"
import {figures, percent} from "scf-explorer/targets.js"

/** @import {Graph, Scene} from "scf-explorer/scene.js" */
/** @import {ClusterRow, SideName} from "scf-explorer/types.js" */
/** @typedef {ClusterRow & {cluster: number}} Numbered */

const MOST_ROWS = 300
const BLANK_ROW = `<tr><td><button type="button" class="number"><i class="chip"></i><b></b></button></td><td></td><td class="density"></td><td></td>
  <td class="group"></td><td class="hubs"><div></div></td><td><button type="button" class="quiet" data-members aria-expanded="false" aria-label="Members" title="All its members">all</button></td></tr>
  <tr hidden><td colspan="7" class="names"></td></tr>`

/** @type {Record<string, (one: Numbered, other: Numbered) => number>} */
const ORDERS = {
  cluster: (one, other) => one.cluster - other.cluster,
  size: (one, other) => other.size - one.size,
  density: (one, other) => (other.density ?? -Number.MAX_VALUE) - (one.density ?? -Number.MAX_VALUE),
  certainty: (one, other) => (other.certainty ?? 0) - (one.certainty ?? 0),
  group: (one, other) => one.group.localeCompare(other.group, "en", {numeric: true}) || other.size - one.size,
}

/** @param {number | null} density */
function densityText(density) {
  if (density === null) return ""
  return density > 0 && density < 0.001 ? "<0.001" : figures(density)
}

/** @type {(element: Element | null, text: string) => void} */
function say(element, text) {
  if (element && element.textContent !== text) element.textContent = text
}

/** @type {(body: HTMLTableSectionElement, scene: Scene, graph: Graph, name: SideName, row: Numbered) => void} */
function mend(body, scene, graph, name, row) {
  const [line, list, side] = [body.rows[0], body.rows[1], scene.sides[name]]
  const [number, size, density, certainty, group, hubs] = line.cells
  line.dataset.light = `${name}:${row.cluster}`
  number.querySelector("i")?.setAttribute("style", `background: ${side.inks[row.cluster]}`)
  number.firstElementChild?.setAttribute("aria-label", `Cluster ${row.cluster}`)
  say(number.querySelector("b"), String(row.cluster))
  say(size, row.size.toLocaleString("en"))
  say(density, densityText(row.density))
  say(certainty, row.certainty === null ? "–" : percent(row.certainty))
  say(group, row.group && `${percent(row.share)} ${row.group}`)
  const names = row.hubs.map((node, rank) => (rank ? ", " : "") + graph.labels[node])
  if (hubs.textContent !== names.join("")) {
    hubs.firstElementChild?.replaceChildren(...names.map((textContent) => Object.assign(document.createElement("span"), {textContent})))
  }
  for (const cell of [group, hubs]) cell.title = cell.textContent ?? ""
  const members = list.hidden ? [] : graph.hubsFirst.filter((node) => side.clusters[node] === row.cluster)
  say(list.cells[0], members.map((node) => graph.labels[node]).join(", "))
}

/** @type {(table: HTMLTableElement, scene: Scene, graph: Graph, name: SideName) => void} */
function drawTable(table, scene, graph, name) {
  const [side, order] = [scene.sides[name], table.dataset.order ?? "size"]
  const rows = (side.table ?? []).map((row, cluster) => ({...row, cluster})).sort(ORDERS[order])
  const shown = rows.filter((row, place) => place < MOST_ROWS || side.litClusters.has(row.cluster))
  const bodies = new Map([...table.tBodies].map((body) => [body.dataset.colour, body]))
  shown.forEach((row, place) => {
    const colour = String(side.colours[row.cluster])
    const body = bodies.get(colour) ?? Object.assign(document.createElement("tbody"), {innerHTML: BLANK_ROW})
    body.dataset.colour = colour
    if (table.tBodies[place] !== body) table.insertBefore(body, table.tBodies[place] ?? table.tFoot)
    mend(body, scene, graph, name, row)
  })
  for (const body of [...table.tBodies].slice(shown.length)) body.remove()
  for (const button of table.querySelectorAll("[data-sort]")) button.setAttribute("aria-pressed", String(button.getAttribute("data-sort") === order))
  table.classList.toggle("ungrouped", !scene.groups.names.length)
  say(table.querySelector("tfoot td"), shown.length < rows.length ? `Export has all ${rows.length.toLocaleString("en")} clusters.` : "")
}

/** @type {(root: Element, scene: Scene) => void} */
export function drawTables(root, scene) {
  for (const name of SIDES) {
    const table = root.querySelector(`[data-table="${name}"] table`)
    if (scene.graph && scene.view.below === "clusters" && table instanceof HTMLTableElement) drawTable(table, scene, scene.graph, name)
  }
}

/**
 * Act on a click on a heading or a list's button, and say whether it was one.
 * @param {Element} target
 */
export function pressInTable(target) {
  const [heading, opener] = [target.closest("[data-sort]"), target.closest("[data-members]")]
  heading?.closest("table")?.setAttribute("data-order", heading.getAttribute("data-sort") ?? "")
  if (opener) {
    const isOpen = !opener.closest("tr")?.nextElementSibling?.toggleAttribute("hidden")
    opener.setAttribute("aria-expanded", String(isOpen))
    opener.textContent = isOpen ? "hide" : "all"
  }
  return Boolean(heading ?? opener)
}
