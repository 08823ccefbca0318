import { Forbidden, NotFound } from '../errors.js'
import { Comment, type User } from '../models.js'
import type { NewComment } from '../requests.js'
import type { CommentView } from '../views.js'
import { bySlug } from './articles.js'
import { profileFor, withAuthors } from './profiles.js'

export async function list(slug: string, viewer?: User): Promise<CommentView[]> {
  const comments = await Comment.find({ where: { articleId: (await bySlug(slug)).id }, order: 'id' })
  return withAuthors(
    comments.map((comment) => comment.toJSON()),
    viewer,
  )
}

export async function add(slug: string, { body }: NewComment, author: User): Promise<CommentView> {
  const comment = new Comment().assign({ body, articleId: (await bySlug(slug)).id, authorId: author.id })
  return { ...(await comment.saveOrFail()).toJSON(), author: await profileFor(author, author) }
}

export async function remove(slug: string, id: number, user: User) {
  const comment = await Comment.findFirst({ where: { id, articleId: (await bySlug(slug)).id } })
  if (!comment) throw new NotFound('no such comment')
  if (comment.authorId !== user.id) throw new Forbidden('only its author may delete a comment')
  await comment.delete()
}
