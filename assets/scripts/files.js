// Files go up in chunks, since one large message would close the connection, and come down whole.

const CHUNK_BYTES = 1 << 20

function asBase64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve(reader.result.split(",")[1] ?? "")
    reader.onerror = () => reject(reader.error)
    reader.readAsDataURL(blob)
  })
}

async function upload(page, slot, file) {
  const dialog = page.root.querySelector("[data-dialog=upload]")
  const progress = dialog.querySelector("[data-progress]")
  if (file.size > Number(dialog.dataset.limit)) return page.act("upload_too_large")
  const mine = (page.uploading = Symbol())
  try {
    for (let offset = 0; offset === 0 || offset < file.size; offset += CHUNK_BYTES) {
      const chunk = await asBase64(file.slice(offset, offset + CHUNK_BYTES))
      if (page.uploading !== mine) return
      progress.textContent = `Uploading: ${Math.round((100 * offset) / (file.size || 1))}%`
      page.act("upload", slot, file.name, offset, chunk, offset + CHUNK_BYTES >= file.size)
      await page.nextFrame()
    }
    progress.textContent = ""
  } catch (error) {
    progress.textContent = `The browser could not read ${file.name}: ${error.message}`
  }
}

function download({name, data}) {
  const link = document.createElement("a")
  link.href = URL.createObjectURL(new Blob([Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0))]))
  link.download = name
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000)
}

function watchFiles(page) {
  const {root} = page
  root.addEventListener("change", ({target}) => {
    if (!target.dataset.upload || !target.files.length) return
    // Emptying the input lets the same file be chosen again after it has been corrected.
    upload(page, target.dataset.upload, target.files[0]).then(() => (target.value = ""))
  })
  root.querySelector("[data-paste]").addEventListener("click", () => {
    upload(page, "network", new File([root.querySelector("textarea").value], "pasted text"))
  })
  root.addEventListener("dragover", (event) => event.preventDefault())
  root.addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return
    event.preventDefault()
    page.act("dialog", "upload")
    upload(page, "network", event.dataTransfer.files[0])
  })
}
