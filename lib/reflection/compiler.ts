import { type ClassLikeDeclaration, SyntaxKind } from 'typescript/ast'
import { API } from 'typescript/sync'
import { SourceNotFound } from '../errors.js'
import type { Manifest } from '../manifest/manifest.js'
import { ancestry, instanceType, isClass } from './class-chain.js'
import { type ClassClue, findClass } from './find-class.js'
import { type Project, readProject } from './project.js'
import { readController } from './read-controller.js'
import { readType } from './read-type.js'
import { Reflector } from './reflector.js'
import { registerValue } from './register-value.js'
import { hasModifier } from './syntax.js'

/** A running type checker, which reflects classes into a manifest until it is closed. */
export class Compiler {
  readonly #api: API
  readonly #extraFiles = new Set<string>()
  readonly project: Project
  #reflector: Reflector | undefined

  constructor(
    readonly root: string,
    tsconfig: string | undefined,
    firstFile: string,
    readonly manifest: Manifest,
  ) {
    this.#api = new API({ cwd: root })
    try {
      this.project = readProject(this.#api, tsconfig, firstFile)
    } catch (error) {
      this.close()
      throw error
    }
  }

  /** Makes sure that the program holds these files, which the tsconfig may leave out. */
  include(files: string[]): Reflector {
    const known = this.#reflector
    if (known && files.every((file) => known.program.getSourceFile(file))) return known
    for (const file of files) this.#extraFiles.add(file)
    const roots = new Set([...this.project.fileNames, ...this.#extraFiles])
    const program = this.#api.createProgram([...roots], this.project.options)
    return (this.#reflector = new Reflector(program, this.root, this.manifest))
  }

  /** Reflects a class, and gives its value id. An abstract or generic controller has none. */
  reflect(clue: ClassClue, role: 'controller' | 'dto'): string | undefined {
    const reflector = this.include([clue.file])
    const source = reflector.program.getSourceFile(clue.file)
    if (!source) throw new SourceNotFound(clue.name, `the compiler cannot read ${clue.file}.`)
    const node = findClass(reflector, source, clue)
    if (role === 'controller' && (node.typeParameters || hasModifier(node, SyntaxKind.AbstractKeyword)))
      return undefined
    const id = registerValue(reflector, node)
    if (role === 'controller') this.manifest.controllers[id] ??= readController(reflector, node)
    else {
      if (!node.typeParameters) this.manifest.dtos[id] ??= readType(reflector, instanceType(reflector, node))
      linkBases(reflector, node)
    }
    return id
  }

  close(): void {
    this.#api.close()
  }
}

/** A base class that nothing exports is reached through the class that the app handed over. */
function linkBases(reflector: Reflector, node: ClassLikeDeclaration): void {
  const { chain, opaque } = ancestry(reflector, node)
  if (opaque) return
  chain.filter(isClass).reduce((heir, base) => {
    const entry = reflector.manifest.values[registerValue(reflector, base)]!
    if (!entry.export) entry.baseOf ??= registerValue(reflector, heir)
    return base
  })
}
