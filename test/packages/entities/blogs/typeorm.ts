import { ApiController, type int } from 'fastify-phalcon-openapi'
import {
  Column,
  CreateDateColumn,
  DataSource,
  DeleteDateColumn,
  Entity,
  ManyToOne,
  OneToMany,
  PrimaryGeneratedColumn,
  type Relation,
} from 'typeorm'
import { newDatabase } from '../new-database.js'
import type { CreateComment, CreatePost, CreateUser } from './requests.js'

export abstract class Stamped {
  @PrimaryGeneratedColumn() id!: number
  @CreateDateColumn() createdAt!: Date
  @DeleteDateColumn() deletedAt?: Date
}

@Entity()
export class User extends Stamped {
  @Column('text') name!: string
  @Column('text', { unique: true }) email!: string
  @Column('text', { select: false }) password!: string
  @OneToMany(() => Post, (post) => post.author) posts!: Post[]
}

@Entity()
export class Post extends Stamped {
  @Column('text') title!: string
  @Column({ type: 'text', nullable: true }) summary?: string
  @ManyToOne(() => User, (user) => user.posts) author!: Relation<User>
  @OneToMany(() => Comment, (comment) => comment.post) comments!: Comment[]
}

@Entity()
export class Comment extends Stamped {
  @Column('text') text!: string
  @ManyToOne(() => Post, (post) => post.comments) post!: Post
  @ManyToOne(() => User, { eager: true }) author!: User
}

const source = new DataSource({
  type: 'postgres',
  url: await newDatabase(),
  entities: [User, Post, Comment],
  synchronize: true,
})
await source.initialize()
const users = source.getRepository(User)
const posts = source.getRepository(Post)
const comments = source.getRepository(Comment)

export const empty = () => source.synchronize(true)
export const close = () => source.destroy()

export class UserController extends ApiController {
  createAction(body: CreateUser) {
    return users.save(body)
  }
  getAction(id: int) {
    return users.findOne({ where: { id }, relations: { posts: true } })
  }
  listAction() {
    return users.createQueryBuilder('user').addSelect('user.password').getMany()
  }
}

export class PostController extends ApiController {
  async createAction({ authorId, ...fields }: CreatePost) {
    const author = await users.findOneByOrFail({ id: authorId })
    return posts.save(posts.create({ ...fields, author }))
  }
  getAction(id: int) {
    return posts.findOne({ where: { id }, relations: { author: true, comments: true } })
  }
  listAction() {
    return posts.find()
  }
}

export class CommentController extends ApiController {
  createAction({ text, postId, authorId }: CreateComment) {
    return comments.save({ text, post: { id: postId }, author: { id: authorId } })
  }
  getAction(id: int) {
    return comments.findOne({ where: { id }, relations: { post: true } })
  }
  listAction() {
    return comments.find()
  }
}
