// Work that is still under way ends with the tab, so the browser asks before it goes.

/** @param {() => boolean} wouldLoseWork */
export function askBeforeLeaving(wouldLoseWork) {
  window.addEventListener("beforeunload", (event) => {
    if (wouldLoseWork()) event.preventDefault()
  })
}
