// The shapes of what the modules share. Those of the server's data follow `Data` in screen/protocol/messages.py.

/**
 * @typedef {"left" | "right"} SideName
 * @typedef {Uint8Array | Uint16Array | Uint32Array | Float32Array | Float64Array} Numbers
 * @typedef {Record<string, ArrayLike<unknown>>} Columns
 * @typedef {[number, number]} Point
 * @typedef {{start: number, end: number}} Range
 * @typedef {{major_label_text_font_size: string}} Axis
 *
 * @typedef {object} Plot One of the figures of plots.js.
 * @property {SideName} side
 * @property {"network" | "matrix" | "chart"} kind
 * @property {HTMLElement} element
 * @property {{name: string, x_range: Range, y_range: Range, left: Axis[]}} figure
 * @property {Record<string, {data_source: {data: Columns}, glyph: {text_font_size?: string}}>} layers
 * @property {Record<string, Columns>} pending
 * @property {number[] | null} box Left, bottom, right and top of all that it shows.
 * @property {number} [unit] Pixels to a unit, before any zoom.
 * @property {number} zoom
 * @property {number[]} shift
 * @property {number} boost
 * @property {number} markerUnit
 * @property {{across: number, down: number, span: number}} [window] The part of a matrix in view, in shares of it.
 * @property {(layer: string, columns: Columns) => void} set
 * @property {(layer: string) => void} scaleText
 * @property {(event: {clientX: number, clientY: number}) => Point} toData
 * @property {() => void} fit
 * @property {() => void} flush
 * @property {() => void} resetZoom
 *
 * @typedef {object} Page The class of page.js.
 * @property {HTMLElement} root
 * @property {{embedded: boolean}} model
 * @property {Record<string, unknown> & {selection: number[]}} data
 * @property {Record<string, Plot>} plots
 * @property {import("scf-explorer/scene.js").Scene} scene
 * @property {(action: string, ...parts: unknown[]) => void} act
 * @property {(node: number, side: SideName) => void} toggleSelected
 *
 * @typedef {object} SentGraph
 * @property {string[]} labels
 * @property {Record<number, string>} short The names that are too long for the network, cut.
 * @property {Record<number, string>} shorter The same, for the matrix.
 * @property {string} sources
 * @property {string} targets
 * @property {string | null} weights
 * @property {boolean} directed
 * @property {boolean} whole Every edge and listed unknown pair was sent.
 * @property {string[]} unknown The sources and targets of the listed unknown pairs, and the nodes that did not answer.
 * @property {number} most_shown So many of the first edges are worth drawing.
 * @property {number} most_drawn
 * @property {number} radius
 * @property {"inside" | "below" | "room"} names
 *
 * @typedef {object} ClusterRow
 * @property {string} name
 * @property {string[]} tags Its name for a picture, and a briefer one.
 * @property {number} size
 * @property {number | null} density
 * @property {number | null} certainty A single state has none.
 * @property {string} group
 * @property {number} share
 * @property {number[]} hubs
 *
 * @typedef {[source: number, target: number, weight: number, xs: number[], ys: number[]]} Band
 * @typedef {{closer: boolean, picture: string, below: string, levels: number, reported: number, level: number | null, places: string}} View
 * @typedef {{kind: string, order: string, blocks: number[], bordered: number[], edge_model: string, logs: number[] | null, power: number}} SentMatrix
 * @typedef {{darkest?: number, densities?: string | null, states?: string, shares?: string}} SentCells
 * @typedef {object} Change What a plot must draw again, besides its marks.
 * @property {boolean} [moved]
 * @property {boolean} [lit]
 * @property {boolean} [painted]
 * @property {boolean} [isDraft] A gesture is under way, and a full drawing will follow.
 */

export {}
