// Small round dots, written pixel by pixel. Without a graphics card, a canvas's own arcs are too slow for every frame.

import {channels} from "scf-explorer/layers.js"

export class Dots {
  /** @param {CanvasRenderingContext2D} pen */
  constructor(pen) {
    this.pen = pen
    this.image = pen.createImageData(Math.max(pen.canvas.width, 1), Math.max(pen.canvas.height, 1))
    this.ink = [0, 0, 0]
    this.density = devicePixelRatio
  }

  /** @param {string} ink */
  dip(ink) {
    this.ink = channels(ink)
  }

  /** @type {(across: number, down: number, radius: number) => void} In the page's pixels. */
  add(across, down, radius) {
    const {data, width, height} = this.image
    const [x, y, reach] = [across * this.density - 0.5, down * this.density - 0.5, radius * this.density + 0.5]
    for (let row = Math.max(Math.ceil(y - reach), 0); row < Math.min(y + reach, height); row++) {
      for (let column = Math.max(Math.ceil(x - reach), 0); column < Math.min(x + reach, width); column++) {
        const cover = Math.min(reach - Math.sqrt((column - x) ** 2 + (row - y) ** 2), 1)
        if (cover <= 0) continue
        const at = 4 * (row * width + column)
        const alpha = cover + (data[at + 3] / 255) * (1 - cover)
        for (let part = 0; part < 3; part++) data[at + part] += ((this.ink[part] - data[at + part]) * cover) / alpha
        data[at + 3] = 255 * alpha
      }
    }
  }

  /** They replace whatever the canvas had. */
  show() {
    this.pen.putImageData(this.image, 0, 0)
  }
}
