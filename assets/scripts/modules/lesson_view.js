// Keep a lesson's words in view.

/** A new step, or its answer, may be out of sight: on a phone the buttons stay while the words scroll away. */
export function followLesson(/** @type {Element} */ card) {
  let [step, wasRevealed] = ["", false]
  new MutationObserver(() => {
    const [now, answer] = [card.querySelector("[data-step]")?.getAttribute("data-step") ?? "", card.querySelector(".answer, .awaited")]
    if (now && now !== step) card.querySelector(".heading")?.scrollIntoView({block: "nearest"})
    else if (answer && !wasRevealed) answer.scrollIntoView({block: "nearest"})
    ;[step, wasRevealed] = [now, Boolean(answer)]
  }).observe(card, {childList: true, subtree: true})
}
