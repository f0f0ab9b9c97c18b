// Menus whose choice is an action. Keys only move through one, until Enter or its button; a click acts at once.

/** @import {Page} from "scf-explorer/types.js" */

/** @param {Page} page */
export function watchChoosers(page) {
  for (const menu of page.root.querySelectorAll("select")) {
    const action = menu.dataset.choose
    if (!action) continue
    let isKeyDown = false
    const act = () => (menu.value ? page.act(action, menu.value) : menu.focus())
    menu.addEventListener("keydown", (event) => {
      isKeyDown = true
      if (event.key !== "Enter" || !menu.value) return
      event.preventDefault()
      act()
    })
    for (const name of ["keyup", "pointerdown", "blur"]) {
      menu.addEventListener(name, () => {
        isKeyDown = false
      })
    }
    menu.addEventListener("change", () => isKeyDown || act())
    menu.closest(".chooser")?.querySelector("[data-chosen]")?.addEventListener("click", act)
  }
}
