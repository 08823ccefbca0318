/** Whether an object has these methods, and lets each be replaced by an assignment. */
export function canReplace(target: object, names: readonly string[]): boolean {
  // A trial on an heir of the object leaves that as it is.
  const isWritable = (name: string): boolean => {
    if (Object.hasOwn(target, name)) return Object.getOwnPropertyDescriptor(target, name)!.writable === true
    return Object.isExtensible(target) && Reflect.set(Object.create(target), name, undefined)
  }
  return names.every((name) => typeof Reflect.get(target, name) === 'function' && isWritable(name))
}
