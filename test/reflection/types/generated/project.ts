import { writeFileSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import * as is from 'typescript/ast/is'
import { API } from 'typescript/sync'
import { type Case, literalText, toJson, typeText } from './cases.js'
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
    const candidates = candidatesOf(cases[index]!).map(typeText).join(', ')
    return [
      ...declarations,
      `export class ${name}Controller { ${actions} }`,
      `export type ${name}Check = [${type.text}, ${candidates}]`,
    ]
  })
  const file = path.join(folder, 'types.ts')
  const head = `import type { int } from ${JSON.stringify(int)}\nexport const outbox: { next?: any } = {}`
  writeFileSync(file, [head, prelude, ...parts].join('\n'))
  writeFileSync(literalsFileOf(file), literalsSource(cases))
  writeFileSync(path.join(folder, 'package.json'), '{ "type": "module" }')
  writeFileSync(path.join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }))
  return file
}

/** On the wire a date is text, so an unfitting value must be so in both of its forms. */
function candidatesOf({ fitting, unfitting }: Case): unknown[] {
  const forms = unfitting.flatMap((value) => [value, JSON.parse(toJson(value))])
  return [...fitting.map(({ value }) => value), ...forms]
}

const literalsFileOf = (file: string): string => path.join(path.dirname(file), 'literals.ts')

/** One line for each candidate, in order. The compiler checks a literal against a union more strictly than a type. */
function literalsSource(cases: Case[]): string {
  const lines = cases.flatMap((each) =>
    candidatesOf(each).map(
      (value, index) =>
        `const ${each.name}_${index}: import('./types.js').${each.name}Check[0] = ${literalText(value)}`,
    ),
  )
  return lines.join('\n')
}

/** The lines whose literal is refused. A key that the member does not declare is dropped, so that does not count. */
function refusedLines(program: ReturnType<API['createProgram']>, file: string): Set<number> {
  const { text } = program.getSourceFile(file)!
  const errors = program.getSemanticDiagnostics(file)
  const aboutValues = errors.filter(
    (error) => !JSON.stringify(error).includes('only specify known properties'),
  )
  return new Set(aboutValues.map(({ pos }) => text.slice(0, pos).split('\n').length - 1))
}

/** Keeps the values of which the compiler says what the grammar meant. Throws if a type does not compile. */
export function confirm(file: string, cases: Case[]): void {
  const api = new API({ cwd: path.dirname(file) })
  try {
    const { options } = api.parseConfigFile(path.join(path.dirname(file), 'tsconfig.json'))
    const program = api.createProgram(
      [file, literalsFileOf(file)],
      options as Parameters<API['createProgram']>[1],
    )
    const source = program.getSourceFile(file)!
    const [mistake] = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]
    if (mistake) throw new Error(`${mistake.text} at: ${source.text.slice(mistake.pos, mistake.pos + 300)}`)
    const { checker } = program.getProject()
    const checks = source.statements
      .filter(is.isTypeAliasDeclaration)
      .filter(({ name }) => name.text.endsWith('Check'))
    const refused = refusedLines(program, literalsFileOf(file))
    let line = 0
    checks.forEach(({ type: list }, index) => {
      const [type, ...candidates] = checker.getTypeAtLocation(is.isTupleTypeNode(list) ? list.elements : [])
      const fits = candidates.map((candidate) => checker.isTypeAssignableTo(candidate, type!))
      const each = cases[index]!
      const fitsAsLiteral = candidates.map(() => !refused.has(line++))
      // Where the compiler refuses even a fitting value as a literal, only its verdict on types counts.
      const judgesLiterals = each.fitting.every((_, at) => fitsAsLiteral[at])
      const others = fits
        .map((isAssignable, at) => isAssignable && (!judgesLiterals || fitsAsLiteral[at]))
        .slice(each.fitting.length)
      each.fitting = each.fitting.filter((_, at) => fits[at])
      each.unfitting = each.unfitting.filter((_, at) => !others[2 * at] && !others[2 * at + 1])
    })
  } finally {
    api.close()
  }
}
