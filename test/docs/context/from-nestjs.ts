export interface User {
  name: string
}

export interface CreateUser {
  name: string
}

export interface UserService {
  find(id: number): Promise<User | null>
  create(body: CreateUser, author: User): Promise<User>
  ofToken(authorization: string | undefined): Promise<User | undefined>
}

export declare const userService: UserService
