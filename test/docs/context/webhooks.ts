export interface Order {
  id: number
}

export declare const order: Order
export declare const secret: string
export declare const receiverUrl: string
export declare const queue: { name: string; body: string }[]
