/** A failure that its message explains in full. */
export class CommandError extends Error {}

/** The command line itself is wrong. */
export class UsageError extends CommandError {}
