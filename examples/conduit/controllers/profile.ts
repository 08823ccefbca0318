import { ApiSecurity, Delete, type Path, type Principal } from 'fastify-phalcon-openapi'
import type { User } from '../models.js'
import * as profiles from '../services/profiles.js'

/** Other users, and following them. */
@ApiSecurity('Token')
export class ProfileController {
  /** Show a profile. */
  @ApiSecurity('Token', { optional: true })
  async getAction(username: string, viewer?: Principal<User>) {
    return { profile: await profiles.show(username, viewer) }
  }

  /** Put a user's articles in your feed. */
  async followAction(username: Path<string>, user: Principal<User>) {
    return { profile: await profiles.setFollowing(username, user, true) }
  }

  /** Take a user's articles out of your feed. */
  @Delete('/{username}/follow')
  async unfollowAction(username: string, user: Principal<User>) {
    return { profile: await profiles.setFollowing(username, user, false) }
  }
}
