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

// Safari throws after 100 changes in 30 seconds, which a slider soon makes.
const [MOST_CHANGES, WITHIN_MS] = [30, 10_000]

export class History {
  /** @type {number[]} When the latest changes were made. */
  changes = []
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
      if (!this.change(isNew, address)) return
      if (to !== from) this.previous = isNew ? from : null
    }
    if (!data.stale) Object.assign(this, {hasBegun: true, previous: null})
  }

  /**
   * @param {boolean} isNew
   * @param {string} address
   * @returns {boolean} false if it must wait for a later frame
   */
  change(isNew, address) {
    const now = performance.now()
    this.changes = this.changes.filter((time) => time > now - WITHIN_MS)
    if (this.changes.length >= MOST_CHANGES) return false
    this.changes.push(now)
    try {
      history[isNew ? "pushState" : "replaceState"](null, "", `?${address}`)
      return true
    } catch {
      return false
    }
  }
}
