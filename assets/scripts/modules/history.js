// Give each experiment an entry in the browser's history, and go back to it without a reload.

/** @import {Page} from "scf-explorer/types.js" */

// These change within an experiment: as work is kept, and as a slider moves.
const PASSING = ["work", "blocks.fade"]

/** @param {string} query */
function experimentOf(query) {
  const names = new URLSearchParams(query)
  for (const name of PASSING) names.delete(name)
  return String(names)
}

export class History {
  returns = 0
  /** Until the first picture of an entry, the page is only spelling out or mending the address that it was given. */
  hasBegun = false
  /** @type {string | null} The experiment on screen, while the address is that of one on its way. */
  previous = null

  /** @param {Page} page */
  constructor(page) {
    addEventListener("popstate", () => {
      this.returns++
      Object.assign(this, {hasBegun: false, previous: null})
      page.act("return", location.search.slice(1))
    })
  }

  /** @param {{address?: string, returns?: number, stale?: boolean}} data */
  follow(data) {
    const [address, returns] = [data.address, data.returns ?? 0]
    // A frame from before the last Back has the address that was left.
    if (address === undefined || returns < this.returns) return
    if (`?${address}` !== location.search) {
      const [from, to] = [location.search, address].map(experimentOf)
      // An experiment that failed or was cancelled gives up its entry.
      const isNew = this.hasBegun && to !== from && to !== this.previous
      history[isNew ? "pushState" : "replaceState"](null, "", `?${address}`)
      if (to !== from) this.previous = isNew ? from : null
    }
    if (!data.stale) Object.assign(this, {hasBegun: true, previous: null})
  }
}
