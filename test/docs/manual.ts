import { existsSync, readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'

export interface Link {
  /** The page and the link as it is written, for a failure's message. */
  text: string
  file: string
  anchor: string | undefined
}

/** The README and docs/ in a folder, which is the repository or an installed package. */
export class Manual {
  constructor(readonly folder: string) {}

  pages(): string[] {
    return ['README.md', ...readdirSync(path.join(this.folder, 'docs')).map((name) => `docs/${name}`)]
  }

  read(file: string): string {
    return readFileSync(path.join(this.folder, file), 'utf8')
  }

  /** The text under each heading, by the anchor that GitHub gives it. */
  sectionsOf(page: string): Map<string, string> {
    const sections = this.#prose(page).split(/^#+ /m).slice(1)
    const anchor = (section: string) =>
      section
        .split('\n', 1)[0]!
        .toLowerCase()
        .replaceAll(/[^\w -]/g, '')
        .replaceAll(' ', '-')
    return new Map(sections.map((section) => [anchor(section), section.replace(/.*\s*/, '')]))
  }

  /** The page's relative links. */
  linksOf(page: string): Link[] {
    const matches = this.#prose(page).matchAll(/\[[^\]]*\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)
    return [...matches].map(([text, file, anchor]) => ({
      text: `${page} ${text}`,
      file: file ? path.join(page, '..', file) : page,
      anchor,
    }))
  }

  brokenLinks(pages: string[]): string[] {
    const links = pages.flatMap((page) => this.linksOf(page))
    return links.filter((link) => !this.#leadsSomewhere(link)).map(({ text }) => text)
  }

  #leadsSomewhere({ file, anchor }: Link): boolean {
    if (file.startsWith('..') || !existsSync(path.join(this.folder, file))) return false
    return !anchor || this.sectionsOf(file).has(anchor)
  }

  #prose(page: string): string {
    return this.read(page).replaceAll(/^```[^]*?^```/gm, '```')
  }
}
