import { crc32, deflateSync } from 'node:zlib'

function chunk(name: string, data: Buffer): Buffer {
  const framed = Buffer.concat([Buffer.alloc(4), Buffer.from(name), data, Buffer.alloc(4)])
  framed.writeUInt32BE(data.length)
  framed.writeUInt32BE(crc32(framed.subarray(4, -4)), framed.length - 4)
  return framed
}

export function png(width: number, height: number): Buffer {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 0, 0, 0, 0])
  header.writeUInt32BE(width)
  header.writeUInt32BE(height, 4)
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(Buffer.alloc((width + 1) * height))),
    chunk('IEND', Buffer.alloc(0)),
  ])
}

/** The headers of a JPEG. An orientation of 6 is that of a phone held upright. */
export function jpeg(width: number, height: number, orientation = 1): Buffer {
  const word = (number: number) => number.toString(16).padStart(4, '0')
  const exif = `ffe100224578696600004d4d002a0000000800010112000300000001${word(orientation)}000000000000`
  return Buffer.from(`ffd8${exif}ffc0000b08${word(height)}${word(width)}01011100ffd9`, 'hex')
}

export const gif = Buffer.from('R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7', 'base64')
export const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="6"></svg>'

export const file = (content: Uint8Array | string, name = 'upload', type = '') =>
  new File([content], name, { type })
export const sized = (bytes: number) => file(Buffer.alloc(bytes))
