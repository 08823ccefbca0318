import { tagsInUse } from '../services/listings.js'

/** What articles are about. */
export class TagController {
  /** List the tags that articles have. */
  async listAction() {
    return { tags: await tagsInUse() }
  }
}
