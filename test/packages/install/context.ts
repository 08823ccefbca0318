import type { Test } from 'tap'
import type { Files, Project } from '../../cli/project.js'
import type { InstalledApp } from './installation.js'

/** What the parts of the suite share. */
export interface Context {
  /** Holds everything that the suite makes. */
  home: Project
  /** The files that the tarball was packed from. */
  repository: Project
  tarball: string
  /** A new app that sees the shared installation. */
  app(name: string, files: Files): InstalledApp
  /** Runs Node with these arguments, and expects the answers and the document that tsx gives. */
  assertShop(t: Test, project: Project, ...args: string[]): Promise<void>
  document: string
}
