import {
  ApiController,
  Email,
  type int,
  Max,
  Min,
  NotBlank,
  Pattern,
  StringLength,
} from 'fastify-phalcon-openapi'

export class Address {
  @NotBlank() street!: string
  @NotBlank() city!: string
  @Pattern(/^\d{5}$/) zip!: string
}

export class OrderItem {
  @NotBlank() sku!: string
  @Min(1) @Max(1000) quantity!: int
}

export class Order {
  @StringLength({ min: 1, max: 40 }) orderNumber!: string
  @Email() email!: string
  shippingAddress!: Address
  items!: OrderItem[]
}

export class OrderController extends ApiController {
  createAction(body: Order) {
    return body
  }
}
