import { ApiSecurity, type int, Post, type Principal, RoutePrefix } from 'fastify-phalcon-openapi'
import type { User } from '../models.js'
import type { NewComment } from '../requests.js'
import * as comments from '../services/comments.js'

/** What readers say of an article. */
@RoutePrefix('/articles/{slug}/comments')
@ApiSecurity('Token')
export class CommentController {
  /** List an article's comments, the oldest first. */
  @ApiSecurity('Token', { optional: true })
  async listAction(slug: string, viewer?: Principal<User>) {
    return { comments: await comments.list(slug, viewer) }
  }

  /** Comment on an article. */
  @Post('/')
  async addAction(slug: string, body: { comment: NewComment }, user: Principal<User>) {
    return { comment: await comments.add(slug, body.comment, user) }
  }

  /** Delete your comment. */
  deleteAction(slug: string, id: int, user: Principal<User>) {
    return comments.remove(slug, id, user)
  }
}
