// Each project replaces this file, with a controller that takes and returns its type.
export class ThingController {}
