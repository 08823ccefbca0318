/** A file that `diff` cannot use. The message names the file and the cause. */
export class UnreadableFile extends Error {}
