/**
 * A plugin for Swagger UI, as the text of a function. To open one operation, Swagger UI converts the whole document,
 * which takes seconds for a thousand operations. This hands it the one path, and the schemas that it leads to.
 */
export const resolvingOnePath = `({ fn: { resolveSubtree } }) => {
  const onePath = (document, [section, name]) => {
    const all = document.components?.schemas ?? {}
    const schemas = {}
    const others = { ...document.components, schemas: undefined }
    const objects = new Set([document[section][name], others])
    for (const object of objects) {
      if (typeof object.$ref === 'string') {
        const key = object.$ref.split('#/components/schemas/')[1]
        if (!Object.hasOwn(all, key)) return document
        schemas[key] = all[key]
        objects.add(Object(all[key]))
      }
      for (const value of Object.values(object)) if (typeof value === 'object' && value !== null) objects.add(value)
    }
    const item = { [name]: document[section][name] }
    return { ...document, paths: {}, webhooks: {}, [section]: item, components: { ...others, schemas } }
  }
  const isOperation = ([section, name]) => ['paths', 'webhooks'].includes(section) && name !== undefined
  return {
    fn: {
      resolveSubtree: (document, path, options) =>
        resolveSubtree(isOperation(path) ? onePath(document, path) : document, path, options),
    },
  }
}`
