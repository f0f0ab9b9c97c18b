// The glossary's words explain themselves on hover, focus or tap, in any element that has data-terms.
// That attribute may name the only terms to look for, and data-plain fences off what users wrote.

const HOVER_MS = 250
const MARGIN = 8
const FENCED = "button, select, svg, [data-plain], [data-term], .term-card"
// These controls are named by a term. A tap presses them, so they explain themselves only on hover and focus.
const NAMED_CONTROLS = "button:is([data-set=showing], [data-set=matrix], [data-set=chart])"

/** @type {WeakMap<Element, {names: string[], pattern: RegExp}>} */
const glossaries = new WeakMap()

/** @param {Element} root */
function glossaryOf(root) {
  const known = glossaries.get(root)
  if (known) return known
  const entries = [...root.querySelectorAll("[data-meaning]")]
  const words = entries.map((entry) => `(${entry.getAttribute("data-words")})`).join("|")
  const glossary = {
    names: entries.map((entry) => entry.getAttribute("data-meaning") ?? ""),
    pattern: new RegExp(`(?<![\\p{L}\\d-])(?:${words})(?![\\p{L}\\d])`, "gu"),
  }
  glossaries.set(root, glossary)
  return glossary
}

/** @type {(root: Element, text: string) => {name: string, start: number, words: string}[]} */
function termsIn(root, text) {
  const {names, pattern} = glossaryOf(root)
  return [...text.matchAll(pattern)].map((found) => ({name: names[found.slice(1).findIndex(Boolean)], start: found.index, words: found[0]}))
}

/**
 * Mark each term where it first stands in a paragraph.
 * @param {Element} root
 * @param {Element} element Where the content is to go.
 * @param {Node} content
 */
export function markTerms(root, element, content) {
  const only = element.getAttribute("data-terms")
  if (only === null) return
  const [walker, texts] = [document.createTreeWalker(content, NodeFilter.SHOW_TEXT), /** @type {Text[]} */ ([])]
  while (walker.nextNode()) if (!walker.currentNode.parentElement?.closest(FENCED)) texts.push(/** @type {Text} */ (walker.currentNode))
  for (const text of texts) {
    const found = termsIn(root, text.data).filter(({name}) => !only || only === name)
    const firsts = found.filter(({name}, place) => found.findIndex((other) => other.name === name) === place)
    for (const {name, start, words} of firsts.reverse()) {
      const [word, mark] = [text.splitText(start), Object.assign(document.createElement("span"), {className: "term", tabIndex: 0})]
      word.splitText(words.length)
      mark.dataset.term = name
      word.replaceWith(mark)
      mark.append(word)
    }
  }
}

/** @type {(card: HTMLElement, term: Element) => void} Below the term, or else above it, and never off the screen. */
function place(card, term) {
  const [{left, top, bottom}, {clientWidth, clientHeight}] = [term.getBoundingClientRect(), document.documentElement]
  const isBelow = bottom + card.offsetHeight + 2 * MARGIN < Math.min(clientHeight, innerHeight)
  card.style.left = `${Math.max(Math.min(left - MARGIN, clientWidth - card.offsetWidth - MARGIN), MARGIN)}px`
  card.style.top = `${isBelow ? bottom + MARGIN : Math.max(top - card.offsetHeight - MARGIN, MARGIN)}px`
}

/** @param {HTMLElement} root */
export function watchTerms(root) {
  const card = /** @type {HTMLElement} */ (root.querySelector(".meaning"))
  /** @type {Element | null} */
  let explained = null
  /** @type {Element | null} */
  let hovered = null
  let timer = 0
  /** @param {Element | null} term */
  const explain = (term) => {
    clearTimeout(timer)
    explained?.removeAttribute("aria-describedby")
    explained = term?.isConnected ? term : null
    const entry = root.querySelector(`[data-meaning="${explained?.getAttribute("data-term")}"]`)
    card.togglePopover(false)
    if (!explained || !(entry instanceof HTMLTemplateElement)) return
    card.replaceChildren(entry.content.cloneNode(true))
    card.togglePopover(true)
    explained.setAttribute("aria-describedby", card.id)
    follow(explained)
  }
  /** @param {Element} term Live text and scrolling move it, and a frame may take it away. */
  const follow = (term) => {
    if (term !== explained) return
    if (!term.getClientRects().length) return explain(null)
    place(card, term)
    timer = setTimeout(() => follow(term), 100)
  }
  const termAt = (/** @type {Event} */ {target}) => (target instanceof Element ? target.closest("[data-term]") : null)

  for (const element of root.querySelectorAll("[data-terms]")) markTerms(root, element, element)
  for (const button of root.querySelectorAll(NAMED_CONTROLS)) {
    for (const {name} of termsIn(root, button.textContent ?? "")) button.setAttribute("data-term", name)
  }
  // Only a pointer that moves asks: a word may slide under one that was left on the page.
  root.addEventListener("pointermove", (event) => {
    const term = termAt(event)
    if (event.pointerType === "touch" || !term || term === hovered) return
    hovered = term
    explain(null)
    timer = setTimeout(() => explain(term), term.matches("button") ? 3 * HOVER_MS : HOVER_MS)
  })
  root.addEventListener("pointerout", (event) => {
    if (event.pointerType === "touch" || !hovered) return
    hovered = null
    explain(null)
  })
  root.addEventListener("click", (event) => explain(termAt(event)?.closest(".term") ?? null))
  root.addEventListener("focusin", (event) => explain(termAt(event)?.closest(".term, :focus-visible") ?? null))
  root.addEventListener("focusout", () => explain(null))
  root.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !explained) return
    event.stopPropagation()
    explain(null)
  })
}
