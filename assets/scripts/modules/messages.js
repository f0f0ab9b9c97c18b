// The browser's end of scf_explorer/screen/protocol/messages.py, which declares every message.

/** The two ends disagree about a message. */
export class MessageError extends Error {
  /** @override */
  name = "MessageError"
}

/**
 * The elements that follow an entry of the picture. There must be one.
 * @param {Element} root
 * @param {string} kind
 * @param {string} name
 */
export function followers(root, kind, name) {
  const found = root.querySelectorAll(`[data-${kind}="${name}"]`)
  if (!found.length) throw new MessageError(`nothing on the page follows ${kind}:${name}`)
  return found
}

/**
 * Hand a frame to `receive`. If that fails, the page says so, rather than go on showing half a picture.
 * @param {Element} root
 * @param {string} text
 * @param {(frame: unknown) => void} receive
 */
export function deliverFrame(root, text, receive) {
  try {
    receive(JSON.parse(text))
  } catch (error) {
    for (const notice of root.querySelectorAll("[data-fault]")) {
      notice.textContent = `Something went wrong, so reload the page. ${error}`
      notice.removeAttribute("hidden")
    }
    throw error
  }
}
