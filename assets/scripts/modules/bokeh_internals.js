// Every use of BokehJS beyond its documented interface. tests/browser/test_internals.py checks each one.

/**
 * @typedef {{el: HTMLElement, model: object, remove(): void}} View
 * @typedef {{setv(values: object, options: {check_eq: boolean}): void}} DataSource
 * @typedef {object} Bokeh
 * @property {{embed_item(item: object, element: Element): Promise<{roots: Iterable<View>}>}} embed
 * @property {(name: string) => {ndarray(values: Uint16Array, options: {dtype: string, shape: number[]}): object}} require
 */

const bokeh = () => /** @type {{Bokeh: Bokeh}} */ (/** @type {unknown} */ (window)).Bokeh

/**
 * Build a figure in the element. It ignores the pointer, which the page follows itself.
 * @param {object} blueprint What Python's `json_item` gives.
 * @param {Element} element
 */
export async function embedFigure(blueprint, element) {
  const [view] = (await bokeh().embed.embed_item(blueprint, element)).roots
  view.el.inert = true
  return {figure: view.model, remove: () => view.remove()}
}

/**
 * Bokeh would first compare every value with the old one, although a frame holds only what has changed.
 * @param {DataSource} source
 * @param {Record<string, ArrayLike<unknown>>} data
 */
export function replaceData(source, data) {
  source.setv({data}, {check_eq: false})
}

/**
 * Pixels in the form that an image glyph takes.
 * @param {Uint16Array} pixels
 */
export function squareImage(pixels) {
  const side = Math.round(Math.sqrt(pixels.length))
  return bokeh().require("core/util/ndarray").ndarray(pixels, {dtype: "uint16", shape: [side, side]})
}
