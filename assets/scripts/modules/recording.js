// Start the page from a file, with a player where Panel's model would be.

import {Player} from "scf-explorer/player.js"

/** @import {Message, Reel} from "scf-explorer/player.js" */

/**
 * @param {string} packed Gzipped JSON, in base 64.
 * @returns {Promise<{page: {markup: string, style: string, blueprints: string}, reel: Reel}>}
 */
function opened(packed) {
  const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0))
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json()
}

/**
 * @param {HTMLElement} host
 * @param {string} packed
 * @param {(given: {model: object}) => HTMLElement} render That of page.js.
 */
export async function openRecording(host, packed, render) {
  const {page, reel} = await opened(packed)
  const player = new Player(reel)
  /** @type {Record<string, (frame: string) => void>} */
  const listeners = {}
  const model = {
    ...page,
    recorded: true,
    /** @type {(event: string, listener: (frame: string) => void) => void} */
    on: (event, listener) => {
      listeners[event] = listener
    },
    // The page expects its answer only after the message has gone.
    send_msg: (/** @type {Message} */ message) => queueMicrotask(() => listeners["msg:custom"](player.answer(message))),
  }
  const style = Object.assign(document.createElement("style"), {textContent: page.style})
  host.attachShadow({mode: "open"}).append(style, render({model}))
}
