// JupyterLab takes keys for its own shortcuts, and cannot see the controls inside a shadow root.

/**
 * Ask it to leave alone the keys that are pressed in the page. It can see only the outermost host.
 * @param {Element} root
 */
export function keepKeys(root) {
  let outermost = root
  for (let tree = root.getRootNode(); tree instanceof ShadowRoot; tree = outermost.getRootNode()) outermost = tree.host
  // It also cancels the line break that would submit a field.
  root.addEventListener("beforeinput", (event) => event.stopPropagation())
  root.addEventListener("focusin", () => outermost.setAttribute("data-lm-suppress-shortcuts", "true"))
  root.addEventListener("focusout", () => outermost.removeAttribute("data-lm-suppress-shortcuts"))
}
