// Change markup in place. A button that is replaced between the press and the release would lose its click.

const IDENTITY = ["data-do", "data-set", "data-term", "data-step", "value", "type"]
const SET_BY_SCRIPTS = ["data-editing", "aria-describedby"]

/** @param {Node} node */
function identityOf(node) {
  if (!(node instanceof Element)) return node.nodeName
  // A button's class is only its look, but that of a paragraph tells it from the others.
  return [node.nodeName, ...[...IDENTITY, ...(node.matches("p, div") ? ["class"] : [])].map((name) => node.getAttribute(name))].join()
}

/** @type {(old: Node, wanted: Node) => void} */
function update(old, wanted) {
  if (old.isEqualNode(wanted)) return
  if (!(old instanceof Element && wanted instanceof Element)) {
    old.nodeValue = wanted.nodeValue
    return
  }
  for (const name of old.getAttributeNames()) if (!wanted.hasAttribute(name) && !SET_BY_SCRIPTS.includes(name)) old.removeAttribute(name)
  for (const {name, value} of wanted.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value)
  patchChildren(old, wanted)
}

/**
 * Give the element the children of `wanted`, keeping those of its own that correspond.
 * @param {Element} element
 * @param {Node} wanted
 */
export function patchChildren(element, wanted) {
  const [old, fresh] = [[...element.childNodes], [...wanted.childNodes]]
  const identities = old.map(identityOf)
  let next = 0
  for (const child of fresh) {
    const identity = identityOf(child)
    // Text is not sought further on, or the elements on the way would be dropped for its sake.
    const found = child instanceof Element ? identities.indexOf(identity, next) : identities[next] === identity ? next : -1
    if (found < 0) {
      element.insertBefore(child, old[next] ?? null)
      continue
    }
    for (const passed of old.slice(next, found)) passed.remove()
    update(old[found], child)
    next = found + 1
  }
  for (const left of old.slice(next)) left.remove()
}
