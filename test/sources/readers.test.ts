import { readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import t from 'tap'

const reflection = fileURLToPath(new URL('../../lib/reflection', import.meta.url))

/** What a reader may take from `lib/files/` and `node:fs`. `packageOf` and `findUp` read only the package.json files above a file. */
const harmless =
  /^(?:is[A-Z]\w*|\w*Path|compiledName|hashText|digestOf|packageOf|findUp|realpathSync|type \w+)$/

function looksAtDisk(text: string): string[] {
  const imports = text.matchAll(
    /^import (?!type )\{?([^'}]*)\}? from '(?:(?:node:)?fs[^']*|[./]*\/files\/[^']*)'/gm,
  )
  const names = [...imports].flatMap(([, list]) => list!.split(',').map((name) => name.trim()))
  return names.filter((name) => name && !harmless.test(name))
}

t.test(
  'no reader looks at the disk but through `reflector.disk`, so that the restart cache knows of it',
  async (t) => {
    const readers = readdirSync(reflection, { recursive: true, encoding: 'utf8' }).filter(
      (file) =>
        file.endsWith('.ts') &&
        path.basename(file) !== 'noted-disk.ts' &&
        file !== 'read-projects.ts' &&
        file !== 'observed-api.ts',
    )
    const found = readers.flatMap((file) =>
      looksAtDisk(readFileSync(path.join(reflection, file), 'utf8')).map((name) => `${file}: ${name}`),
    )
    t.strictSame(found, [])
    t.strictSame(
      looksAtDisk(`import { isInstalled, readText } from '../../files/hash.js'\nimport fs from 'node:fs'`),
      ['readText', 'fs'],
    )
  },
)
