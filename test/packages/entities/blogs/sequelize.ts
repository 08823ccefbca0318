import { ApiController, type int } from 'fastify-phalcon-openapi'
import {
  type CreationOptional,
  DataTypes,
  type ForeignKey,
  type HasManyGetAssociationsMixin,
  type InferAttributes,
  type InferCreationAttributes,
  Model,
  type NonAttribute,
  Sequelize,
} from 'sequelize'
import { newDatabase } from '../new-database.js'
import type { CreateComment, CreatePost, CreateUser } from './requests.js'

class User extends Model<InferAttributes<User>, InferCreationAttributes<User>> {
  declare id: CreationOptional<number>
  declare createdAt: CreationOptional<Date>
  declare name: string
  declare email: string
  /** @writeOnly */
  declare password: string
  declare posts?: NonAttribute<Post[]>
  declare getPosts: HasManyGetAssociationsMixin<Post>
}

class Post extends Model<InferAttributes<Post>, InferCreationAttributes<Post>> {
  declare id: CreationOptional<number>
  declare createdAt: CreationOptional<Date>
  declare title: string
  declare summary?: string
  declare authorId: ForeignKey<User['id']>
  declare author: NonAttribute<User>
  declare comments: NonAttribute<Comment[]>
}

class Comment extends Model<InferAttributes<Comment>, InferCreationAttributes<Comment>> {
  declare id: CreationOptional<number>
  declare createdAt: CreationOptional<Date>
  declare text: string
  declare postId: ForeignKey<Post['id']>
  declare authorId: ForeignKey<User['id']>
  declare post?: NonAttribute<Post>
  declare author?: NonAttribute<User>
}

const sequelize = new Sequelize(await newDatabase(), { logging: false })
const stamped = () => ({
  id: { type: DataTypes.INTEGER, autoIncrement: true, primaryKey: true },
  createdAt: DataTypes.DATE,
})
User.init(
  { ...stamped(), name: DataTypes.TEXT, email: DataTypes.TEXT, password: DataTypes.TEXT },
  { sequelize },
)
Post.init({ ...stamped(), title: DataTypes.TEXT, summary: DataTypes.TEXT }, { sequelize })
Comment.init({ ...stamped(), text: DataTypes.TEXT }, { sequelize })
User.hasMany(Post, { as: 'posts', foreignKey: 'authorId' })
Post.belongsTo(User, { as: 'author', foreignKey: 'authorId' })
Post.hasMany(Comment, { as: 'comments', foreignKey: 'postId' })
Comment.belongsTo(Post, { as: 'post', foreignKey: 'postId' })
Comment.belongsTo(User, { as: 'author', foreignKey: 'authorId' })

export const empty = () => sequelize.sync({ force: true })
export const close = () => sequelize.close()

export class UserController extends ApiController {
  createAction(body: CreateUser) {
    return User.create({ ...body })
  }
  getAction(id: int) {
    return User.findByPk(id, { include: 'posts' })
  }
  listAction() {
    return User.findAll()
  }
}

export class PostController extends ApiController {
  createAction(body: CreatePost) {
    return Post.create({ ...body })
  }
  getAction(id: int) {
    return Post.findByPk(id, { include: ['author', { association: 'comments', include: ['author'] }] })
  }
  listAction() {
    return Post.findAll()
  }
}

export class CommentController extends ApiController {
  createAction(body: CreateComment) {
    return Comment.create({ ...body })
  }
  getAction(id: int) {
    return Comment.findByPk(id, { include: ['post', 'author'] })
  }
  listAction() {
    return Comment.findAll({ include: 'author' })
  }
}
