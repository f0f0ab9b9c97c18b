// Files go up in chunks, since one large message would close the connection, and come down whole.

/**
 * What this module needs of the page.
 * @typedef {object} Page
 * @property {HTMLElement} root
 * @property {{failures?: number}} data
 * @property {(action: string, ...parts: unknown[]) => void} act
 * @property {import("scf-explorer/connection.js").Connection} connection
 */

const CHUNK_BYTES = 1 << 20
// Chromium drops downloads that start in a burst.
const DOWNLOAD_GAP_MS = 250

/** @type {WeakMap<Page, File>} */
const beingSent = new WeakMap()
let lastDownload = Promise.resolve()

/**
 * @param {Blob} blob
 * @returns {Promise<string>}
 */
function asBase64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve(String(reader.result).split(",")[1] ?? "")
    reader.onerror = () => reject(reader.error)
    reader.readAsDataURL(blob)
  })
}

/**
 * @param {Page} page
 * @param {string} text
 */
function showProgress(page, text) {
  for (const line of page.root.querySelectorAll("[data-progress]")) line.textContent = text
}

/**
 * It stops when the server refuses the file, or when another is chosen.
 * @param {Page} page
 * @param {string} slot
 * @param {File} file
 * @returns {Promise<boolean>} whether all of it was taken
 */
async function upload(page, slot, file) {
  const failures = page.data.failures ?? 0
  const isRefused = () => (page.data.failures ?? 0) !== failures
  beingSent.set(page, file)
  showProgress(page, "")
  if (file.size > Number(page.root.querySelector("[data-limit]")?.getAttribute("data-limit"))) {
    page.act("upload_too_large")
    return false
  }
  // Until the server hears of this file, the button would run the one before it.
  const run = page.root.querySelector("[data-do=upload_run]")
  run?.setAttribute("disabled", "")
  try {
    for (let offset = 0; (offset === 0 || offset < file.size) && !isRefused(); offset += CHUNK_BYTES) {
      const chunk = await asBase64(file.slice(offset, offset + CHUNK_BYTES))
      if (beingSent.get(page) !== file) return false
      showProgress(page, `Uploading: ${Math.round((100 * offset) / (file.size || 1))}%`)
      page.act("upload", slot, file.name, offset, chunk, offset + CHUNK_BYTES >= file.size)
      await page.connection.nextFrame(() => showProgress(page, `The upload of ${file.name} has stopped, since the server does not answer.`))
    }
    showProgress(page, "")
    return !isRefused() && beingSent.get(page) === file
  } catch (error) {
    showProgress(page, `The browser could not read ${file.name}: ${error instanceof Error ? error.message : error}`)
    return false
  } finally {
    run?.removeAttribute("disabled")
    if (beingSent.get(page) === file) beingSent.delete(page)
  }
}

/**
 * The server works out which of two files is the network, and which its node table.
 * @param {Page} page
 * @param {string} slot
 * @param {File[]} files
 */
async function uploadAll(page, slot, files) {
  if (files.length > 2) showProgress(page, "Give one network, and at most one table of its nodes.")
  else if (files.length === 1) await upload(page, slot, files[0])
  else if (await upload(page, "first", files[0])) await upload(page, "second", files[1])
}

/** @param {{name: string, data: string}} file */
export function download({name, data}) {
  const link = document.createElement("a")
  link.href = URL.createObjectURL(new Blob([Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0))]))
  link.download = name
  lastDownload = lastDownload.then(() => {
    link.click()
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000)
    return new Promise((resolve) => setTimeout(resolve, DOWNLOAD_GAP_MS))
  })
}

/**
 * A small file is made before the second click of a double click, which would then ask for it again.
 * @param {MouseEvent} event
 */
function ignoreSecondClick(event) {
  if (event.detail > 1 && event.target instanceof Element && event.target.closest(".downloads")) event.stopPropagation()
}

/** @param {Page} page */
export function watchFiles(page) {
  const {root} = page
  root.addEventListener("click", ignoreSecondClick, {capture: true})
  root.addEventListener("change", async ({target}) => {
    if (!(target instanceof HTMLInputElement && target.dataset.upload && target.files?.length)) return
    await uploadAll(page, target.dataset.upload, [...target.files])
    // Emptying the input lets the same file be chosen again after it has been corrected.
    target.value = ""
  })
  root.querySelector("[data-paste]")?.addEventListener("click", () => {
    upload(page, "network", new File([root.querySelector("textarea")?.value ?? ""], "pasted text"))
  })
  root.addEventListener("dragover", (event) => event.preventDefault())
  root.addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return
    event.preventDefault()
    page.act("dialog", "upload")
    uploadAll(page, "network", [...event.dataTransfer.files])
  })
}
