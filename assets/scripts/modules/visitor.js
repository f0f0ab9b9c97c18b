// The key to a visitor's workspace. It is never in the address, so a link that is shared opens nothing of theirs.
// A cookie, unlike local storage, is still there when the server comes back on another port.

const COOKIE = "scf_explorer_visitor"
// The longest that browsers allow. Each visit renews it.
const LIFE_SECONDS = 400 * 24 * 3600

function storedKey() {
  return document.cookie.match(new RegExp(`(?:^|; )${COOKIE}=([0-9a-f]{32})(?:;|$)`))?.[1] ?? ""
}

function newKey() {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("")
}

/** Empty if the browser keeps no cookies. */
export function visitorKey() {
  try {
    const secure = location.protocol === "https:" ? "; secure" : ""
    // Under a prefix, the host's other sites are not sent the key.
    const scope = `path=${location.pathname}; samesite=lax${secure}`
    // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API is missing over plain HTTP
    document.cookie = `${COOKIE}=${storedKey() || newKey()}; max-age=${LIFE_SECONDS}; ${scope}`
    return storedKey()
  } catch {
    // A sandboxed frame may not so much as look.
    return ""
  }
}
