import { Model } from 'fastify-phalcon-openapi/model'
import { Uniqueness, Validation } from 'fastify-phalcon-openapi/validation'
import { articles, comments, favorites, follows, taggings, tags, users } from './database/tables.js'

export class User extends Model(users, { hidden: ['passwordHash'] }) {
  validation() {
    const unique = new Uniqueness({ message: ':field is already taken' })
    return this.validate(new Validation().add('username', unique).add('email', unique))
  }
}

export class Follow extends Model(follows) {}
export class Article extends Model(articles) {}
export class Tag extends Model(tags) {}
export class Tagging extends Model(taggings) {}
export class Favorite extends Model(favorites) {}
export class Comment extends Model(comments) {}
