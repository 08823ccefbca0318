import { Body, Controller, Post, Route, SuccessResponse } from '@tsoa/runtime'

export interface Address {
  /** @pattern \S */
  street: string
  /** @pattern \S */
  city: string
  /** @pattern ^\d{5}$ */
  zip: string
}

export interface OrderItem {
  /** @pattern \S */
  sku: string
  /**
   * @isInt
   * @minimum 1
   * @maximum 1000
   */
  quantity: number
}

// tsoa does not enforce `@format email`, so a pattern stands in.
export interface Order {
  /**
   * @minLength 1
   * @maxLength 40
   */
  orderNumber: string
  /** @pattern ^[^\s\x40]+\x40[^\s\x40]+\.[^\s\x40]+$ */
  email: string
  shippingAddress: Address
  items: OrderItem[]
}

@Route('orders')
export class OrderController extends Controller {
  @Post()
  @SuccessResponse(201)
  create(@Body() body: Order): Order {
    return body
  }
}
