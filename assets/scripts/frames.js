// Apply a frame: the entries of the server's picture that changed. See scf_explorer/screen/protocol/picture.py.

import {showMarkup, showText} from "scf-explorer/content.js"
import {followers, MessageError} from "scf-explorer/messages.js"
import {showChanges} from "scf-explorer/redraw.js"

function showValue(input, value, root) {
  if (input.tagName === "BUTTON") input.setAttribute("aria-pressed", input.value === value)
  else if (input.type === "checkbox") input.checked = value === "true"
  // Leave alone what is being typed or dragged.
  else if (!(input.dataset.editing && root.getRootNode().activeElement === input)) input.value = value
}

function replaceHtml(element, html, root) {
  const focused = root.getRootNode().activeElement
  const hadFocus = focused !== element && element.contains(focused)
  const scrolled = element.matches(".joint") ? [...element.children].map((child) => [child.scrollLeft, child.scrollTop]) : []
  showMarkup(root, element, html)
  scrolled.forEach((place, index) => element.children[index]?.scrollTo(...place))
  // Keyboard users keep their place: on the same button if it is still there, or else on the main one.
  if (hadFocus && !focused.isConnected) {
    const twin = [...element.querySelectorAll("button:enabled")].find((button) => button.outerHTML === focused.outerHTML)
    ;(twin ?? element.querySelector(".primary"))?.focus()
  }
}

function applyFrame(page, changes) {
  const {root, plots, data, values} = page
  const each = (attribute, name, act) => followers(root, attribute, name).forEach(act)
  const plotOf = (path) => plots[path.split(".", 2).join(".")]
  const changed = new Set()
  for (const [key, value] of Object.entries(changes)) {
    const [kind, name, column] = key.split(":")
    const layer = name.split(".")[2]
    if (kind === "text") each(kind, name, (element) => showText(root, element, value))
    else if (kind === "html") each(kind, name, (element) => replaceHtml(element, value, root))
    else if (kind === "show") each(kind, name, (element) => (element.hidden = !value))
    else if (kind === "enable") each(kind, name, (element) => (element.disabled = !value))
    else if (kind === "value") values[name] = value
    else if (kind === "data") data[name] = value
    else if (kind === "column") plotOf(name).set(layer, {[column]: value})
    else if (kind === "axes") plotOf(name).setAxes(value)
    else if (kind === "box") plotOf(name).box = value
    else throw new MessageError(`the page has no entry like ${key}`)
    changed.add(kind).add(`${kind}:${name}`)
  }
  if (changed.has("value") || changed.has("html")) {
    for (const input of root.querySelectorAll("[data-set]")) {
      if (input.dataset.set in values) showValue(input, values[input.dataset.set], root)
    }
  }
  root.classList.toggle("stale", data.stale)
  showChanges(page, changed)
  return changed
}
