// Put a frame's text and markup on the page.

import {patchChildren} from "scf-explorer/patch.js"
import {markTerms} from "scf-explorer/terms.js"

/** @type {(root: Element, element: Element, text: string) => void} */
export function showText(root, element, text) {
  const wanted = document.createDocumentFragment()
  if (text) wanted.append(text)
  markTerms(root, element, wanted)
  patchChildren(element, wanted)
}

/** @type {(root: Element, element: Element, html: string) => void} */
export function showMarkup(root, element, html) {
  if (!element.matches("[data-terms]") && !element.querySelector("button, input, summary")) {
    element.innerHTML = html
    return
  }
  const wanted = Object.assign(document.createElement("template"), {innerHTML: html}).content
  markTerms(root, element, wanted)
  patchChildren(element, wanted)
}
