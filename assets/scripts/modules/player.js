// Answers the page's messages from a reel, as the server would from its chains. screen/recording/reel.py makes the reel.

/**
 * @typedef {Record<string, number>} Part For each entry of the picture, its place in `values`.
 * @typedef {object} Reel
 * @property {string[]} choices The fields whose values, joined by slashes, are a look's key.
 * @property {{look: string, showing: string}} first
 * @property {Part} always
 * @property {Record<string, {own: Part, parts: string[], for_states: string}>} looks
 * @property {Record<string, Part>} estimate
 * @property {Record<string, Part>[]} stops
 * @property {unknown[]} values
 * @typedef {{action?: string, arguments?: unknown[], fresh?: boolean}} Message
 */

const STOP_MS = 140
const AT_REST_SECONDS = 0.5

export class Player {
  /** @param {Reel} reel */
  constructor(reel) {
    this.reel = reel
    this.look = reel.first.look
    this.showing = reel.first.showing
    this.last = reel.stops.length - 1
    this.stop = this.last
    this.playing = false
    /** When the next stop is due. */
    this.due = 0
    this.dialog = ""
    /** @type {unknown} */
    this.selection = []
    /** @type {Record<string, unknown>} */
    this.sent = {}
  }

  /**
   * The next frame, as JSON.
   * @param {Message} message
   */
  answer({action, arguments: [first, second] = [], fresh}) {
    if (fresh) this.sent = {}
    if (action === "set") this.#set(String(first), String(second))
    else if (action === "play") this.#play()
    else if (action === "step") this.#pauseAt(this.showing === "estimate" && this.stop === this.last ? 0 : this.stop + 1)
    else if (action === "step_back") this.#pauseAt(this.stop - Number(this.showing === "state"))
    else if (action === "select") this.selection = first
    else if (action === "dialog") this.dialog = first === "report" ? first : ""
    if (this.playing && performance.now() >= this.due) this.#advance()
    const changes = Object.fromEntries(Object.entries(this.#picture()).filter(([key, value]) => this.sent[key] !== value))
    Object.assign(this.sent, changes)
    const wait = this.playing ? Math.max(this.due - performance.now(), 0) / 1000 : AT_REST_SECONDS
    return JSON.stringify({wait, files: [], changes})
  }

  /** @param {number} stop */
  #show(stop) {
    this.stop = Math.min(Math.max(stop, 0), this.last)
    this.showing = "state"
    this.look = this.reel.looks[this.look].for_states
    this.due = performance.now() + STOP_MS
  }

  /** @param {number} stop */
  #pauseAt(stop) {
    this.playing = false
    this.#show(stop)
  }

  #showEstimate() {
    this.playing = false
    this.showing = "estimate"
  }

  #play() {
    this.playing = !this.playing
    if (this.playing) this.#show(this.stop === this.last ? 0 : this.stop)
  }

  #advance() {
    if (this.stop < this.last) this.#show(this.stop + 1)
    else this.#showEstimate()
  }

  /** @type {(field: string, text: string) => void} */
  #set(field, text) {
    const {choices, looks} = this.reel
    if (field === "stop") this.#pauseAt(Number(text))
    else if (field === "showing" && text === "state") this.#show(this.stop)
    else if (choices.includes(field)) this.look = this.look.split("/").with(choices.indexOf(field), text).join("/")
    // Some views were recorded only for the estimate.
    if (text === "estimate" || looks[this.look].for_states !== this.look) this.#showEstimate()
  }

  #picture() {
    const {always, looks, estimate, stops, values} = this.reel
    const [look, isState] = [looks[this.look], this.showing === "state"]
    const parts = look.parts.map((name) => (isState && stops[this.stop][name]) || estimate[name])
    /** @type {Part} */
    const places = Object.assign({}, always, look.own, ...parts)
    return {
      ...Object.fromEntries(Object.entries(places).map(([key, place]) => [key, values[place]])),
      "text:play": this.playing ? "Pause" : "Play",
      "show:playing": this.playing,
      "show:paused": !this.playing,
      "enable:step_back": this.stop > 0,
      "value:stop": String(this.stop),
      "value:showing": this.showing,
      "text:sweep": isState ? `state ${this.stop + 1} of ${stops.length}` : "the whole run",
      "data:selection": this.selection,
      "data:dialog": this.dialog,
    }
  }
}
