import { once } from '../once.js'
import { sniffType } from './sniff-type.js'

const SVG_HEADER_LENGTH = 256 * 1024

const library = once(() => import('image-meta'))

/** The width and height of an image as it is shown, so after the turn that a camera notes in a photo. */
export async function imageSides(bytes: Uint8Array): Promise<number[] | undefined> {
  // The library takes any text that starts with `BM` for a bitmap.
  const type = await sniffType(bytes)
  if (!type.startsWith('image/')) return undefined
  const header = type === 'image/svg+xml' ? bytes.subarray(0, SVG_HEADER_LENGTH) : bytes
  const { imageMeta } = await library()
  try {
    const { width = 0, height = 0, orientation = 1 } = imageMeta(header)
    if (!(width > 0 && height > 0)) return undefined
    return orientation >= 5 ? [height, width] : [width, height]
  } catch {
    return undefined
  }
}
