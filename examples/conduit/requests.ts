import { Email, type int, Max, Min, NotBlank, StringLength } from 'fastify-phalcon-openapi'

export class Credentials {
  /** @example kim@example.com */
  email!: string
  /** @example correct horse battery */
  password!: string
}

export class NewUser {
  /** @example kim */
  @NotBlank() @StringLength({ max: 50 }) username!: string
  /** @example kim@example.com */
  @Email() email!: string
  /** @example correct horse battery */
  @StringLength({ min: 8, max: 200 }) password!: string
}

/** One field at least. */
export interface UserChanges extends Partial<NewUser> {
  bio?: string
  image?: string
}

export class ArticleText {
  /** @example Growing tomatoes */
  @NotBlank() @StringLength({ max: 200 }) title!: string
  @NotBlank() description!: string
  @NotBlank() body!: string
}

export class NewArticle extends ArticleText {
  /** @maxItems 20 */
  @NotBlank() @StringLength({ max: 50 }) tagList: string[] = []
}

export class NewComment {
  @NotBlank() body!: string
}

export class Paging {
  /** How many articles to pass over. */
  @Min(0) offset: int = 0
  @Min(1) @Max(100) limit: int = 20
}

export class ArticleFilter extends Paging {
  tag?: string
  /** The name of the user who wrote them. */
  author?: string
  /** The name of a user who has favorited them. */
  favorited?: string
}
