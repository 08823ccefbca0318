import { essenceOf, eventStream, isJsonLinesType } from '../../../routing/outputs/media-types.js'
import { splitHeaderList } from '../../request/text/split-header-list.js'

/** An item of an `Accept` header, such as `text/*;q=0.5`. */
interface MediaRange {
  essence: string
  weight: number
}

/**
 * Whether an `Accept` header ranks server-sent events above JSON Lines. In a tie, events win if it names them.
 * A client that names neither knows nothing of events, and gets lines.
 */
export function prefersEvents(accept: string | undefined = ''): boolean {
  const ranges = splitHeaderList(accept).map(readRange)
  const weightOf = (matches: (essence: string) => boolean): number | undefined => {
    const weights = ranges.filter(({ essence }) => matches(essence)).map(({ weight }) => weight)
    return weights.length > 0 ? Math.max(...weights) : undefined
  }
  const weightByWildcard = (family: string): number =>
    weightOf((essence) => essence === `${family}/*`) ?? weightOf((essence) => essence === '*/*') ?? 0

  const namedEvents = weightOf((essence) => essence === eventStream)
  const namedLines = weightOf(isJsonLinesType)
  const lines = namedLines ?? weightByWildcard('application')
  if (namedEvents !== undefined) return namedEvents > 0 && namedEvents >= lines
  return namedLines !== undefined && weightByWildcard('text') > lines
}

/** A range without a valid weight has the highest. */
function readRange(range: string): MediaRange {
  const parameters = splitHeaderList(range, { separator: ';' })
  const quality = parameters.find((parameter) => /^q=[01]?(?:\.\d*)?$/i.test(parameter))
  const weight = Number.parseFloat(quality?.slice('q='.length) ?? '')
  return { essence: essenceOf(range), weight: Number.isNaN(weight) ? 1 : weight }
}
