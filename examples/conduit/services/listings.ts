import { and, eq, type SQL, sql } from 'drizzle-orm'
import { articles, favorites, follows, taggings, tags } from '../database/tables.js'
import { Article, Tag, User } from '../models.js'
import type { ArticleFilter, Paging } from '../requests.js'
import type { ArticleList } from '../views.js'
import { viewsOf } from './articles.js'

export async function search({ tag, author, favorited, ...paging }: ArticleFilter, viewer?: User) {
  const conditions = [
    tag ? await taggedWith(tag) : undefined,
    author ? await writtenBy(author) : undefined,
    favorited ? await favoritedBy(favorited) : undefined,
  ]
  return page(and(...conditions), paging, viewer)
}

export function feed(paging: Paging, user: User) {
  const followed = sql`select ${follows.authorId} from ${follows} where ${follows.followerId} = ${user.id}`
  return page(sql`${articles.authorId} in (${followed})`, paging, user)
}

export async function tagsInUse() {
  const used = await Tag.find({
    where: sql`${tags.name} in (select ${taggings.tag} from ${taggings})`,
    order: 'name',
  })
  return used.map(({ name }) => name)
}

async function page(where: SQL | undefined, { offset, limit }: Paging, viewer?: User): Promise<ArticleList> {
  const found = await Article.find({ where, offset, limit, order: 'id desc' })
  return { articles: await viewsOf(found, viewer), articlesCount: await Article.count({ where }) }
}

const nothing = sql`1 = 0`

async function taggedWith(name: string) {
  if (!(await Tag.findFirst(name))) return nothing
  return sql`${articles.id} in (select ${taggings.articleId} from ${taggings} where ${taggings.tag} = ${name})`
}

async function writtenBy(username: string) {
  const user = await User.findFirst({ where: { username } })
  return user ? eq(articles.authorId, user.id) : nothing
}

async function favoritedBy(username: string) {
  const user = await User.findFirst({ where: { username } })
  if (!user) return nothing
  return sql`${articles.id} in (select ${favorites.articleId} from ${favorites} where ${favorites.userId} = ${user.id})`
}
