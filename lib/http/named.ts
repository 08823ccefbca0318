/** Gives a function the name under which traces and stacks show it. */
export function named<Callable extends (...args: never[]) => unknown>(
  name: string,
  callable: Callable,
): Callable {
  return Object.defineProperty(callable, 'name', { value: name })
}
