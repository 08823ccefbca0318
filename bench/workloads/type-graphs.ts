/** The source of a controller that takes and returns a type. */
export function echoSource(declarations: string, type: string): string {
  return `${declarations}\nexport class ThingController {\n  createAction(body: ${type}): ${type} { return body }\n}\n`
}

const lines = (count: number, line: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => line(index)).join('\n')

/** The fields of one of `count` types that all lead to each other. */
function links(index: number, count: number, refer: (index: number) => string): string {
  const [next, far, farther] = [index + 1, index * 7 + 3, index * 13 + 5].map((each) => refer(each % count))
  return `{ name: string; next?: ${next}; list?: ${far}[]; other: ${farther} | null }`
}

/** For each kind of graph, the source with that many types. */
export const typeGraphs: Record<string, (count: number) => string> = {
  'linked interfaces': (count) =>
    echoSource(
      lines(count, (index) => `interface T${index} ${links(index, count, (each) => `T${each}`)}`),
      'T0',
    ),
  "openapi-typescript's components": (count) => {
    const refer = (index: number): string => `components['schemas']['T${index}']`
    const schemas = lines(count, (index) => `T${index}: ${links(index, count, refer)}`)
    return echoSource(`interface components { schemas: {\n${schemas}\n} }`, refer(0))
  },
}
