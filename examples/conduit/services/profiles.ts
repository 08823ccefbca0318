import { NotFound } from '../errors.js'
import { Follow, User } from '../models.js'
import type { Profile } from '../views.js'

/** Gives each item the profile of its author, with two queries for all of them. */
export async function withAuthors<Item extends { authorId: number }>(items: Item[], viewer?: User) {
  const ids = items.map(({ authorId }) => authorId)
  const authors = await User.find({ where: { id: ids } })
  const follows = viewer ? await Follow.find({ where: { followerId: viewer.id, authorId: ids } }) : []
  const isFollowed = ({ id }: User) => follows.some(({ authorId }) => authorId === id)
  const profiles = new Map(authors.map((author) => [author.id, profileOf(author, isFollowed(author))]))
  return items.flatMap((item) => {
    const author = profiles.get(item.authorId)
    return author ? [{ ...item, author }] : []
  })
}

export async function profileFor(user: User, viewer?: User) {
  return profileOf(user, viewer !== undefined && (await Follow.findFirst([viewer.id, user.id])) !== null)
}

export async function show(username: string, viewer?: User) {
  return profileFor(await named(username), viewer)
}

export async function setFollowing(username: string, follower: User, following: boolean) {
  const author = await named(username)
  const follow = new Follow().assign({ followerId: follower.id, authorId: author.id })
  // Either gives false if there is nothing to do.
  await (following ? follow.create() : follow.delete())
  return profileOf(author, following)
}

async function named(username: string) {
  const user = await User.findFirst({ where: { username } })
  if (!user) throw new NotFound('no such user')
  return user
}

function profileOf({ username, bio, image }: User, following: boolean): Profile {
  return { username, bio, image, following }
}
