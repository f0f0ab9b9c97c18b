// Clicks that only lead to another control or put a menu away, and so need no message of their own.

/**
 * The whole of a row acts as its button, unless the click ends a selection of its numbers.
 * @param {Element} row
 * @param {MouseEvent} event
 */
function pressRow(row, {detail}) {
  if (String(getSelection() ?? "")) return
  row.querySelector("button")?.dispatchEvent(new MouseEvent("click", {bubbles: true, detail}))
}

/**
 * @param {Element} root
 * @param {Element} row
 */
function showSide(root, row) {
  root.querySelector(`[data-side="${row.getAttribute("data-row")}"] .network`)?.scrollIntoView({block: "nearest"})
}

/**
 * Unfold the sidebar as far as a field, and go there.
 * @param {Element} root
 * @param {string} name
 */
function goToField(root, name) {
  const field = root.querySelector(`[data-set="${name}"]`)
  if (!(field instanceof HTMLElement)) return
  field.closest("details")?.setAttribute("open", "")
  field.scrollIntoView({block: "center"})
  field.focus({preventScroll: true})
}

/**
 * A menu stays open for several choices, until a click elsewhere or Escape.
 * @param {Element} root
 * @param {Element | null} clicked
 */
function closeMenus(root, clicked) {
  for (const menu of root.querySelectorAll("[data-menu][open]")) {
    if (!menu.contains(clicked)) menu.removeAttribute("open")
  }
}

/** @param {HTMLElement} root */
export function watchShortcuts(root) {
  root.addEventListener("keydown", ({key}) => key === "Escape" && closeMenus(root, null))
  root.addEventListener("click", (event) => {
    if (!(event.target instanceof Element)) return
    closeMenus(root, event.target)
    const button = event.target.closest("button")
    const row = event.target.closest("[data-row]")
    const field = button?.getAttribute("data-go")
    // On a phone the side that a row goes to is below the table. A key leaves the focus in view.
    if (row && button && event.detail) showSide(root, row)
    if (button?.hasAttribute("data-reload")) location.reload()
    else if (field) goToField(root, field)
    else if (row && !button) pressRow(row, event)
    // On a low screen the visitor may have scrolled away from where the comparison will appear.
    else if (button?.getAttribute("data-do") === "compare") root.querySelector("main")?.scrollTo({top: 0})
  })
}
