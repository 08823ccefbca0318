import assert from 'node:assert'
import { randomBytes } from 'node:crypto'
import { transaction } from 'fastify-phalcon-openapi/model'
import { Forbidden, NotFound } from '../errors.js'
import { Article, Favorite, Tag, Tagging, type User } from '../models.js'
import type { ArticleText, NewArticle } from '../requests.js'
import type { ArticleView } from '../views.js'
import { withAuthors } from './profiles.js'

export async function bySlug(slug: string) {
  const article = await Article.findFirst({ where: { slug } })
  if (!article) throw new NotFound('no such article')
  return article
}

export async function show(slug: string, viewer?: User) {
  return viewOf(await bySlug(slug), viewer)
}

export async function create({ tagList, ...text }: NewArticle, author: User) {
  const article = new Article().assign({ ...text, slug: slugOf(text.title), authorId: author.id })
  // False means that the tag is there already.
  for (const name of tagList) await new Tag().assign({ name }).create()
  await transaction(async () => {
    await article.saveOrFail()
    for (const tag of new Set(tagList))
      await new Tagging().assign({ articleId: article.id, tag }).saveOrFail()
  })
  return viewOf(article, author)
}

export async function update(slug: string, changes: Partial<ArticleText>, user: User) {
  const article = await ownArticle(slug, user)
  if (changes.title && changes.title !== article.title) article.slug = slugOf(changes.title)
  return viewOf(await article.assign({ ...changes, updatedAt: new Date() }).saveOrFail(), user)
}

export async function remove(slug: string, user: User) {
  await (await ownArticle(slug, user)).delete()
}

export async function setFavorite(slug: string, user: User, favorited: boolean) {
  const article = await bySlug(slug)
  const favorite = new Favorite().assign({ userId: user.id, articleId: article.id })
  await transaction(async () => {
    const hasChanged = await (favorited ? favorite.create() : favorite.delete())
    if (hasChanged) await article.increment('favoritesCount', favorited ? 1 : -1)
  })
  return viewOf(article, user)
}

/** Takes four queries at most, however many articles there are. */
export async function viewsOf(articles: Article[], viewer?: User): Promise<ArticleView[]> {
  const articleId = articles.map(({ id }) => id)
  const taggings = await Tagging.find({ where: { articleId } })
  const favorites = viewer ? await Favorite.find({ where: { articleId, userId: viewer.id } }) : []
  const views = articles.map((article) => ({
    ...article.toJSON(),
    // Sorted here, since each database would do it by its own collation.
    tagList: taggings
      .filter((each) => each.articleId === article.id)
      .map(({ tag }) => tag)
      .sort(),
    favorited: favorites.some((each) => each.articleId === article.id),
  }))
  return withAuthors(views, viewer)
}

async function viewOf(article: Article, viewer?: User) {
  const [view] = await viewsOf([article], viewer)
  assert(view, 'An article has an author')
  return view
}

async function ownArticle(slug: string, user: User) {
  const article = await bySlug(slug)
  if (article.authorId !== user.id) throw new Forbidden('only its author may change an article')
  return article
}

/** The random end keeps equal titles apart. */
function slugOf(title: string) {
  const words = title
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .slice(0, 60)
    .match(/[a-z\d]+/g)
  return [...(words ?? []), randomBytes(5).toString('hex')].join('-')
}
