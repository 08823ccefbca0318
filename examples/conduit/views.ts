import type { int } from 'fastify-phalcon-openapi'

// What the API sends. A field that is not declared here never leaves.

/** A user, as that user sees it. */
export interface UserView {
  username: string
  email: string
  bio: string
  image: string
  token: string
}

/** A user, as others see it. */
export interface Profile extends Pick<UserView, 'username' | 'bio' | 'image'> {
  following: boolean
}

export interface ArticleView {
  slug: string
  title: string
  description: string
  body: string
  tagList: string[]
  createdAt: Date
  updatedAt: Date
  favorited: boolean
  favoritesCount: int
  author: Profile
}

export type ArticlePreview = Omit<ArticleView, 'body'>

export interface ArticleList {
  articles: ArticlePreview[]
  /** How many there are on all pages together. */
  articlesCount: int
}

export interface CommentView {
  id: int
  body: string
  createdAt: Date
  updatedAt: Date
  author: Profile
}
