import { writeFileSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import * as is from 'typescript/ast/is'
import { API } from 'typescript/sync'
import { type Case, toJson, typeText } from './cases.js'
import { prelude } from './leaves.js'

const int = fileURLToPath(new URL('../../../../types/int.js', import.meta.url))
const compilerOptions = {
  strict: true,
  strictPropertyInitialization: false,
  module: 'nodenext',
  lib: ['es2023'],
  types: [],
}

/** Writes a controller for each case, and gives the file. */
export function writeProject(folder: string, cases: Case[]): string {
  const parts = cases.flatMap(({ name, type, declarations }, index) => {
    const body = `{ value: ${type.text} }`
    // Every other result is inferred, so that the reader has no annotation to go by.
    const out = index % 2 ? `(): ${body} { return outbox.next }` : `() { return outbox.next as ${body} }`
    const actions = `inAction(body: ${body}): unknown { return body } outAction${out}`
    const candidates = candidatesOf(cases[index]!).join(', ')
    return [
      ...declarations,
      `export class ${name}Controller { ${actions} }`,
      `type ${name}Check = [${type.text}, ${candidates}]`,
    ]
  })
  const file = path.join(folder, 'types.ts')
  const head = `import type { int } from ${JSON.stringify(int)}\nexport const outbox: { next?: any } = {}`
  writeFileSync(file, [head, prelude, ...parts].join('\n'))
  writeFileSync(path.join(folder, 'package.json'), '{ "type": "module" }')
  writeFileSync(path.join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }))
  return file
}

/** On the wire a date is text, so an unfitting value must be so in both of its forms. */
function candidatesOf({ fitting, unfitting }: Case): string[] {
  const forms = unfitting.flatMap((value) => [value, JSON.parse(toJson(value))])
  return [...fitting.map(({ value }) => value), ...forms].map(typeText)
}

/** Keeps the values of which the compiler says what the grammar meant. Throws if a type does not compile. */
export function confirm(file: string, cases: Case[]): void {
  const api = new API({ cwd: path.dirname(file) })
  try {
    const { options } = api.parseConfigFile(path.join(path.dirname(file), 'tsconfig.json'))
    const program = api.createProgram([file], options as Parameters<API['createProgram']>[1])
    const source = program.getSourceFile(file)!
    const [mistake] = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]
    if (mistake) throw new Error(`${mistake.text} at: ${source.text.slice(mistake.pos, mistake.pos + 300)}`)
    const { checker } = program.getProject()
    const checks = source.statements
      .filter(is.isTypeAliasDeclaration)
      .filter(({ name }) => name.text.endsWith('Check'))
    checks.forEach(({ type: list }, index) => {
      const [type, ...candidates] = checker.getTypeAtLocation(is.isTupleTypeNode(list) ? list.elements : [])
      const fits = candidates.map((candidate) => checker.isTypeAssignableTo(candidate, type!))
      const each = cases[index]!
      const others = fits.splice(each.fitting.length)
      each.fitting = each.fitting.filter((_, at) => fits[at])
      each.unfitting = each.unfitting.filter((_, at) => !others[2 * at] && !others[2 * at + 1])
    })
  } finally {
    api.close()
  }
}
