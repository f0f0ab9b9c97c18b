// Panel's page has no viewport, so a phone would lay it out 980 pixels wide and shrink it.

export function fitToDevice() {
  if (document.querySelector("meta[name=viewport]")) return
  const meta = document.createElement("meta")
  meta.name = "viewport"
  meta.content = "width=device-width, initial-scale=1"
  document.head.append(meta)
}
