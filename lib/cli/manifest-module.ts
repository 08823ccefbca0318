import path from 'node:path'
import { portablePath } from '../files/paths.js'
import { errorsIn } from '../manifest/error-answer.js'
import { moduleHeader } from '../manifest/manifest-inputs.js'
import { type StoredManifest, writeManifest } from '../manifest/stored-manifest.js'
import type { TypeNode } from '../manifest/type-node.js'
import { neededValues } from '../schema/build/needed-values.js'

/** The values that start-up may ask for. The module imports no others, so that the bundle does not grow. */
function wantedValues(manifest: StoredManifest): string[] {
  const actions = Object.values(manifest.controllers).flatMap((controller) => controller.actions)
  const typesOf = (parts: object[]) =>
    parts.flatMap((part) => ('type' in part ? [part.type as TypeNode] : []))
  const dtos = Object.values(manifest.dtos)
  const answers = actions.flatMap((action) => action.answers)
  const errors = errorsIn(answers)
  const details = errors.flatMap((error) => error.details ?? [])
  const ids = new Set([
    ...errors
      .flatMap(({ thrown }) => thrown?.classes ?? [])
      .filter((id) => Object.hasOwn(manifest.values, id)),
    ...Object.keys(manifest.controllers),
    ...Object.keys(manifest.dtos),
    ...ownersOfWebhooks(manifest),
    ...actions.flatMap(({ spreads = [] }) => spreads.map((spread) => spread.class)),
    ...Object.values(manifest.controllers).flatMap(({ markedClasses = [] }) =>
      markedClasses.flatMap((marked) => (marked.knownBy ? [] : marked.class)),
    ),
    ...neededValues(
      [...dtos, ...typesOf(actions.flatMap(({ parameters }) => parameters))],
      'input',
      manifest,
    ),
    ...neededValues([...dtos, ...typesOf(answers), ...details], 'output', manifest),
  ])
  for (const id of ids) if (manifest.values[id]!.baseOf) ids.add(manifest.values[id]!.baseOf)
  return [...ids].filter((id) => manifest.values[id]!.export).sort()
}

/** The classes whose attributes a webhook may have. Only the class of the `webhooks` option is read in both roles. */
function ownersOfWebhooks({ controllers, dtos, types, values }: StoredManifest): string[] {
  return Object.keys(controllers).flatMap((id) => {
    const node = dtos[id]
    const type = node?.kind === 'ref' ? types[node.id]!.type : node
    if (type?.kind !== 'object') return []
    return type.fields.flatMap(({ owner }) => (owner && values[owner]!.decorated ? owner : []))
  })
}

/** The text of a module whose default export is the `manifest` option. */
export function manifestModule(
  manifest: StoredManifest,
  file: string,
  importedFile: (source: string) => string,
): string {
  const folder = path.dirname(file)
  const root = path.resolve(folder, manifest.root)
  const ids = wantedValues(manifest)
  const imports = ids.map((id, index) => {
    const entry = manifest.values[id]!
    const specifier = portablePath(folder, importedFile(path.resolve(root, entry.file))).replace(
      /^(?!\.\.\/)/,
      './',
    )
    const name = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(entry.export!)
      ? entry.export
      : JSON.stringify(entry.export)
    return `import { ${name} as value${index} } from ${JSON.stringify(specifier)}`
  })
  const steps = (id: string): string =>
    (manifest.values[id]!.path ?? []).map((key) => `[${JSON.stringify(key)}]`).join('')
  return [
    moduleHeader,
    '// @ts-nocheck',
    '/* eslint-disable */',
    ...imports,
    '',
    'export default {',
    `  file: ${JSON.stringify(portablePath(root, file))},`,
    '  values: {',
    ...ids.map((id, index) => `    ${JSON.stringify(id)}: () => value${index}${steps(id)},`),
    '  },',
    `  manifest: ${JSON.stringify(writeManifest(manifest).trimEnd())},`,
    '}',
    '',
  ].join('\n')
}
