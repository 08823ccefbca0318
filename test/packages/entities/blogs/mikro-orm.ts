import {
  Collection,
  Entity,
  ManyToOne,
  OneToMany,
  type Opt,
  PrimaryKey,
  Property,
  type Ref,
  type Rel,
} from '@mikro-orm/core'
import { MikroORM } from '@mikro-orm/postgresql'
import { ApiController, type int } from 'fastify-phalcon-openapi'
import { newDatabase } from '../new-database.js'
import type { CreateComment, CreatePost, CreateUser } from './requests.js'

export abstract class Stamped {
  @PrimaryKey({ type: 'integer' }) id!: number
  @Property({ type: 'datetime' }) createdAt: Date & Opt = new Date()
}

@Entity()
export class User extends Stamped {
  @Property({ type: 'text' }) name!: string
  @Property({ type: 'text', unique: true }) email!: string
  @Property({ type: 'text', hidden: true }) password!: string
  @OneToMany(() => Post, (post) => post.author) posts = new Collection<Post>(this)
}

@Entity()
export class Post extends Stamped {
  @Property({ type: 'text' }) title!: string
  @Property({ type: 'text', nullable: true }) summary?: string
  @ManyToOne(() => User) author!: Rel<User>
  @OneToMany(() => Comment, (comment) => comment.post) comments = new Collection<Comment>(this)
}

@Entity()
export class Comment extends Stamped {
  @Property({ type: 'text' }) text!: string
  @ManyToOne(() => Post) post!: Post
  @ManyToOne(() => User, { ref: true, eager: true }) author!: Ref<User>
}

export const orm = await MikroORM.init({ clientUrl: await newDatabase(), entities: [User, Post, Comment] })

export const empty = () => orm.schema.refreshDatabase()
export const close = () => orm.close()

export class UserController extends ApiController {
  private readonly em = orm.em.fork()

  async createAction(body: CreateUser) {
    const user = this.em.create(User, { ...body })
    await this.em.flush()
    return user
  }
  getAction(id: int) {
    return this.em.findOne(User, id, { populate: ['posts'] })
  }
  listAction() {
    return this.em.findAll(User)
  }
}

export class PostController extends ApiController {
  private readonly em = orm.em.fork()

  async createAction({ authorId, ...fields }: CreatePost) {
    const post = this.em.create(Post, { ...fields, author: await this.em.findOneOrFail(User, authorId) })
    await this.em.flush()
    return post
  }
  getAction(id: int) {
    return this.em.findOne(Post, id, { populate: ['author', 'comments'] })
  }
  listAction() {
    return this.em.findAll(Post)
  }
}

export class CommentController extends ApiController {
  private readonly em = orm.em.fork()

  async createAction({ text, postId, authorId }: CreateComment) {
    const comment = this.em.create(Comment, { text, post: postId, author: authorId })
    await this.em.flush()
    return comment
  }
  getAction(id: int) {
    return this.em.findOne(Comment, id, { populate: ['post'] })
  }
  listAction() {
    return this.em.findAll(Comment)
  }
}
