import { ApiController, HttpError, type int } from 'fastify-phalcon-openapi'
import { User } from '../models/user.js'
import type { AvatarUpload, CreateUserRequest } from '../requests/user.js'

/** The shop's customers. */
export class UserController extends ApiController {
  /** List users. */
  listAction(page: int = 1, limit: int = 20) {
    return User.paginate({ page, limit })
  }

  /** Show a user. */
  getAction(id: int) {
    return this.find(id)
  }

  /** Create a user. */
  createAction(body: CreateUserRequest) {
    return new User().assign(body).saveOrFail()
  }

  /** Replace a user. */
  async updateAction(id: int, body: CreateUserRequest) {
    return (await this.find(id)).assign(body).saveOrFail()
  }

  /** Change some of a user's fields. */
  async patchAction(id: int, body: Partial<CreateUserRequest>) {
    return (await this.find(id)).assign(body).saveOrFail()
  }

  /** Delete a user. */
  async deleteAction(id: int) {
    await (await this.find(id)).delete()
  }

  /** Upload a user's avatar. */
  async updateAvatarAction(id: int, { image }: AvatarUpload) {
    const avatar = Buffer.from(await image.arrayBuffer())
    return (await this.find(id)).assign({ avatar }).saveOrFail()
  }

  /** Download a user's avatar. */
  async getAvatarAction(id: int) {
    const { avatar } = await this.find(id)
    if (!avatar) return this.notFound('The user has no avatar')
    this.reply.type('image/png')
    return avatar
  }

  private async find(id: int) {
    const user = await User.findFirst(id)
    if (!user) throw new HttpError(404, 'User not found')
    return user
  }
}
