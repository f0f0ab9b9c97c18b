// Present, and a clicker's keys.

import {followLesson} from "scf-explorer/lesson_view.js"

/** @import {Page} from "scf-explorer/types.js" */

const AXIS_FONTS = {usual: "11px", presenting: "14px"}
/** @type {Record<string, string>} */
const PAGE_KEYS = {PageDown: "1", PageUp: "-1"}
/** @type {Record<string, string>} Some clickers send these. Outside Present they step the chains. */
const ARROW_KEYS = {ArrowRight: "1", ArrowDown: "1", ArrowLeft: "-1", ArrowUp: "-1"}

/** @type {(page: Page, isOn: boolean) => void} */
function present({root, plots}, isOn) {
  root.classList.toggle("presenting", isOn)
  root.querySelector("[data-present]")?.setAttribute("aria-pressed", String(isOn))
  const font = isOn ? AXIS_FONTS.presenting : AXIS_FONTS.usual
  for (const {kind, figure, layers} of Object.values(plots)) {
    if (kind !== "chart") continue
    // The ticks of K stand too close together to grow.
    for (const axis of figure.left) axis.major_label_text_font_size = font
    layers.shares.glyph.text_font_size = font
  }
}

/** @type {(page: Page, event: KeyboardEvent) => (() => void) | null} */
function meaningOf(page, event) {
  const {root, data, scene} = page
  const [target, {key}] = [event.composedPath()[0], event]
  if (event.altKey || event.ctrlKey || event.metaKey || data.dialog || !(target instanceof Element)) return null
  const [isPresenting, hasLesson] = [root.classList.contains("presenting"), Boolean(root.querySelector(".lesson > *"))]
  const isInField = target.matches("input, select, textarea") && !(isPresenting && target.matches("[type=range]"))
  const steps = PAGE_KEYS[key] ?? (isPresenting && hasLesson && !isInField ? ARROW_KEYS[key] : undefined)
  // A key that is held down would race through the lessons.
  if (steps && (isPresenting || (hasLesson && !isInField))) return () => event.repeat || page.act("lesson_turn", steps)
  if (key === "." && isPresenting && !isInField) return () => page.act("step")
  const hasMoreToEnd = data.selection.length || scene.lit || root.querySelector(".meaning:popover-open")
  return key === "Escape" && isPresenting && !hasMoreToEnd ? () => present(page, false) : null
}

/**
 * @param {Page} page
 * @param {HTMLElement | Document} area Where keys are heard.
 */
export function watchPresenting(page, area) {
  const {root} = page
  const [button, card] = [root.querySelector("[data-present]"), root.querySelector(".lesson")]
  if (!button || !card) return
  button.addEventListener("click", () => present(page, !root.classList.contains("presenting")))
  followLesson(card)
  const takeKey = (/** @type {Event} */ event) => {
    const meaning = event instanceof KeyboardEvent && meaningOf(page, event)
    if (!meaning) return
    event.preventDefault()
    event.stopPropagation()
    meaning()
  }
  area.addEventListener("keydown", takeKey, {capture: true})
}
