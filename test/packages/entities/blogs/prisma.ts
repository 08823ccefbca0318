import { PrismaPg } from '@prisma/adapter-pg'
import { ApiController, type int } from 'fastify-phalcon-openapi'
import { PrismaClient } from '../dist/prisma/client.js'
import { newDatabase } from '../new-database.js'
import type { CreateComment, CreatePost, CreateUser } from './requests.js'

const prisma = new PrismaClient({ adapter: new PrismaPg({ connectionString: await newDatabase() }) })

const stamped = 'id serial primary key, "createdAt" timestamp not null default now()'
const statements = [
  'drop table if exists "User", "Post", "Comment"',
  `create table "User" (${stamped}, name text, email text, password text)`,
  `create table "Post" (${stamped}, title text, summary text, "authorId" int)`,
  `create table "Comment" (${stamped}, text text, "postId" int, "authorId" int)`,
]

export async function empty() {
  for (const statement of statements) await prisma.$executeRawUnsafe(statement)
}
export const close = () => prisma.$disconnect()

export class UserController extends ApiController {
  createAction(body: CreateUser) {
    return prisma.user.create({ data: { ...body } })
  }
  getAction(id: int) {
    return prisma.user.findUnique({ where: { id }, include: { posts: true } })
  }
  listAction() {
    return prisma.user.findMany()
  }
}

export class PostController extends ApiController {
  createAction(body: CreatePost) {
    return prisma.post.create({ data: { ...body } })
  }
  getAction(id: int) {
    return prisma.post.findUnique({
      where: { id },
      include: { author: true, comments: { include: { author: true } } },
    })
  }
  listAction() {
    return prisma.post.findMany()
  }
}

export class CommentController extends ApiController {
  createAction(body: CreateComment) {
    return prisma.comment.create({ data: { ...body } })
  }
  getAction(id: int) {
    return prisma.comment.findUnique({ where: { id }, include: { post: true, author: true } })
  }
  listAction() {
    return prisma.comment.findMany({ include: { author: true } })
  }
}
