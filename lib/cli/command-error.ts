/** An error whose message tells the user all that they need. */
export class CommandError extends Error {}

/** The command line itself is wrong. */
export class UsageError extends CommandError {}
