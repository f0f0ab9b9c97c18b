// The line to the server, and the notice when it does not answer.

import {keepPlace} from "scf-explorer/place.js"

const [LOST_AFTER_MS, CLOSED_AFTER_MS] = [6000, 500]
// The server serves an explorer to one load of one page, which it knows by this.
const PAGE = crypto.getRandomValues(new Uint32Array(4)).join("-")

export class Connection {
  isLost = false
  isLoggingOut = false
  /** @type {object[] | null} Clicks that came while the plots were being built. */
  early = []
  /** @type {{resolve: () => void, ifLost: () => void}[]} */
  waiting = []
  /** @type {ReturnType<typeof setTimeout> | undefined} Runs from the first message that has had no answer. */
  timer

  /**
   * @param {{embedded: boolean, recorded?: boolean, send_msg: (message: object) => void,
   *   document?: {on_event: (name: string, act: () => void) => void}}} model
   * @param {Element} root
   */
  constructor(model, root) {
    this.model = model
    this.root = root
    root.addEventListener("click", ({target}) => {
      if (!(target instanceof Element)) return
      if (target.matches(".login a")) {
        this.isLoggingOut = true
        keepPlace("")
      }
      if (!this.isLost || !target.closest("button")) return
      // The server would close the dialog, if it were there.
      target.closest("[data-do=dialog]")?.closest("dialog")?.close()
      this.bringNoticeIntoView()
    })
  }

  /** @param {object} greeting */
  open(greeting) {
    const early = this.early ?? []
    this.early = null
    // A page that is being left loses its connection too, and must not flash the notice.
    this.model.document?.on_event("connection_lost", () => setTimeout(() => this.giveUp(), CLOSED_AFTER_MS))
    for (const message of [{fresh: true, ...greeting}, ...early]) this.send(message)
  }

  close() {
    clearTimeout(this.timer)
  }

  /** @param {object} message */
  send(message) {
    if (this.early) {
      this.early.push(message)
      return
    }
    this.timer ??= setTimeout(() => this.giveUp(), LOST_AFTER_MS)
    this.model.send_msg({...message, page: PAGE})
  }

  heard() {
    clearTimeout(this.timer)
    this.timer = undefined
    if (this.isLost) this.show(false)
    for (const {resolve} of this.waiting.splice(0)) resolve()
  }

  /**
   * @param {() => void} ifLost
   * @returns {Promise<void>}
   */
  nextFrame(ifLost) {
    if (this.isLost) ifLost()
    return new Promise((resolve) => this.waiting.push({resolve, ifLost}))
  }

  giveUp() {
    clearTimeout(this.timer)
    this.timer = undefined
    // A notebook's Python does not answer while another cell runs.
    if (!this.model.embedded && !this.model.recorded) {
      this.show(true)
      for (const {ifLost} of this.waiting) ifLost()
    }
    this.send({fresh: true})
  }

  /** @param {boolean} isLost */
  show(isLost) {
    const isNew = isLost && !this.isLost
    this.isLost = isLost
    for (const notice of this.root.querySelectorAll("[data-lost]")) notice.toggleAttribute("hidden", !isLost)
    if (isNew) this.bringNoticeIntoView()
  }

  bringNoticeIntoView() {
    const inView = this.root.querySelector("dialog[open] [data-lost]") ?? this.root.querySelector("[data-lost]")
    inView?.scrollIntoView({block: "nearest"})
  }
}
