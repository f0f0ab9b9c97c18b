// The tab keeps the visitor's place, so that it outlives both a reload and the server. Only the server reads it.

const key = () => `scf-explorer:${location.pathname}`

export function lastPlace() {
  try {
    return sessionStorage.getItem(key()) ?? ""
  } catch {
    // A browser that refuses cookies refuses this too.
    return ""
  }
}

/** @param {string} place */
export function keepPlace(place) {
  try {
    sessionStorage.setItem(key(), place)
  } catch {
    // A reload then has only the address.
  }
}
