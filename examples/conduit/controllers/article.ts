import { ApiSecurity, Delete, type Path, type Principal } from 'fastify-phalcon-openapi'
import type { User } from '../models.js'
import type { ArticleFilter, ArticleText, NewArticle, Paging } from '../requests.js'
import * as articles from '../services/articles.js'
import * as listings from '../services/listings.js'

/** Reading, writing and favoriting. */
@ApiSecurity('Token')
export class ArticleController {
  /** List articles, the newest first. */
  @ApiSecurity('Token', { optional: true })
  listAction(filter: ArticleFilter, viewer?: Principal<User>) {
    return listings.search(filter, viewer)
  }

  /** List what your authors wrote, the newest first. */
  listFeedAction(paging: Paging, user: Principal<User>) {
    return listings.feed(paging, user)
  }

  /** Read an article. */
  @ApiSecurity('Token', { optional: true })
  async getAction(slug: string, viewer?: Principal<User>) {
    return { article: await articles.show(slug, viewer) }
  }

  /** Publish an article. */
  async createAction(body: { article: NewArticle }, user: Principal<User>) {
    return { article: await articles.create(body.article, user) }
  }

  /** Edit your article. A new title gives it a new slug. */
  async updateAction(slug: string, body: { article: Partial<ArticleText> }, user: Principal<User>) {
    return { article: await articles.update(slug, body.article, user) }
  }

  /** Delete your article, with its comments. */
  deleteAction(slug: string, user: Principal<User>) {
    return articles.remove(slug, user)
  }

  /** Add an article to your favorites. */
  async favoriteAction(slug: Path<string>, user: Principal<User>) {
    return { article: await articles.setFavorite(slug, user, true) }
  }

  /** Take an article out of your favorites. */
  @Delete('/{slug}/favorite')
  async unfavoriteAction(slug: string, user: Principal<User>) {
    return { article: await articles.setFavorite(slug, user, false) }
  }
}
