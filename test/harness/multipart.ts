import { crc32, deflateSync } from 'node:zlib'
import type { FastifyInstance } from 'fastify'

export type Part = [name: string, value: string | File]

/** A real, black PNG image. */
export function png(width: number, height: number): Buffer {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 0, 0, 0, 0])
  header.writeUInt32BE(width, 0)
  header.writeUInt32BE(height, 4)
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(Buffer.alloc((width + 1) * height))),
    chunk('IEND', Buffer.alloc(0)),
  ])
}

function chunk(type: string, data: Buffer): Buffer {
  const bytes = Buffer.alloc(data.length + 12)
  bytes.writeUInt32BE(data.length)
  bytes.write(type, 4)
  data.copy(bytes, 8)
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), data.length + 8)
  return bytes
}

const escaped = (name: string) => name.replaceAll('"', '%22')

/** A form as a browser sends it. Node's own encoder leaves out an empty file name. */
export async function encodeForm(parts: Part[]) {
  const boundary = '----FormBoundary7MA4YWxkTrZu0gW'
  const pieces = parts.flatMap(([name, value]) => {
    const file =
      typeof value === 'string'
        ? ''
        : `; filename="${escaped(value.name)}"\r\nContent-Type: ${value.type || 'application/octet-stream'}`
    return [
      `--${boundary}\r\nContent-Disposition: form-data; name="${escaped(name)}"${file}\r\n\r\n`,
      value,
      '\r\n',
    ]
  })
  const payload = Buffer.from(await new Blob([...pieces, `--${boundary}--\r\n`]).arrayBuffer())
  return { headers: { 'content-type': `multipart/form-data; boundary=${boundary}` }, payload }
}

export async function upload(app: FastifyInstance, url: string, parts: Part[]) {
  return app.inject({ method: 'POST', url, ...(await encodeForm(parts)) })
}
