export interface Account {
  roles: string[]
}

export declare function findAccount(authorization: string | undefined): Promise<Account | undefined>
export declare function ordersOf(account: Account): { total: number }[]
