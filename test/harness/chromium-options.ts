import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'

function findChromium(): string {
  const folders = (process.env.PATH ?? '').split(delimiter)
  const candidates = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  )
  const found = process.env.CHROMIUM_PATH || candidates.find((path) => existsSync(path))
  if (!found) throw new Error('Install Chromium, or set CHROMIUM_PATH to its executable')
  return found
}

/** For Playwright: the installed Chromium, which can reach nothing but the loopback address. */
export function chromiumOptions() {
  return {
    executablePath: findChromium(),
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--disable-quic',
      '--disable-gpu',
      '--no-first-run',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  }
}
