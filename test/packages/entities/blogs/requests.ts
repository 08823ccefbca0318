import { Email, type int } from 'fastify-phalcon-openapi'

export class CreateUser {
  name!: string
  @Email() email!: string
  password!: string
}

export class CreatePost {
  title!: string
  summary?: string
  authorId!: int
}

export class CreateComment {
  text!: string
  postId!: int
  authorId!: int
}
