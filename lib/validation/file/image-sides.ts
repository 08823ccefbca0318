import { once } from '../once.js'
import { sniffType } from '../sniff-type.js'

const library = once(() => import('image-meta'))

/** The width and height of an image as it is shown, so after the turn that a camera notes in a photo. */
export async function imageSides(bytes: Uint8Array): Promise<number[] | undefined> {
  // The library takes any text that starts with `BM` for a bitmap.
  if (!(await sniffType(bytes)).startsWith('image/')) return undefined
  const { imageMeta } = await library()
  try {
    const { width = 0, height = 0, orientation = 1 } = imageMeta(bytes)
    if (!(width > 0 && height > 0)) return undefined
    return orientation >= 5 ? [height, width] : [width, height]
  } catch {
    return undefined
  }
}
