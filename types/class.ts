/** Any class, abstract or not. */
export type Class<Instance extends object = object> = abstract new (...args: never[]) => Instance
