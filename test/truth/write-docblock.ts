import type { Random } from './random.js'

const prose = [
  'The size.',
  'Write to kim@minimum.example first.',
  'Größe, 中文 and 😀',
  'Holds </script>, `${code}`, "quotes" and a \\ backslash',
  'See {@link Other} and 2 * 3 / 4',
  '- an item, with @minimumAge in it',
]
const foreignTags = ['@see the manual', '@since 2.0', '@internal', '@todo check', '@enum {string}']

/** A docblock with these tags, in one of the layouts that people use, among text that is no rule. */
export function writeDocblock(random: Random, tags: string[]): { source: string; description?: string } {
  const intro = random.list(0, 2, () => random.pick(prose))
  const indent = random.pick(['  ', '\t', ''])
  if (random.chance(0.3)) {
    const words = [...intro.slice(0, 1), ...tags].join(random.pick([' ', '  ', '\t']))
    return { source: `/** ${words}${random.pick([' ', '  '])}*/`, description: intro[0] }
  }
  if (random.chance(0.2)) intro.push('```', '@maximum -999', '@maxLength 0', '```')
  const allTags = [...tags]
  if (random.chance(0.4)) allTags.splice(random.between(0, tags.length), 0, random.pick(foreignTags))
  const lines = [
    ...intro,
    ...random.list(0, 1, () => ''),
    ...allTags.map((tag) => tag + random.pick(['', ' '])),
  ]
  const margin = indent + random.pick([' * ', '* ', '   '])
  const source = ['/**', ...lines.map((line) => margin + line), `${indent} */`].join(
    random.pick(['\n', '\r\n']),
  )
  return { source, description: intro.join('\n') || undefined }
}
