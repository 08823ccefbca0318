import { type int, Max, Min, NotBlank, Pattern, StringLength } from 'fastify-phalcon-openapi'

export class AddressDto {
  /** @example 1 Main St */
  @NotBlank() street!: string
  /** @example Albany */
  @NotBlank() city!: string
  /** @example 12207 */
  @Pattern('/^\\d{5}$/') zip!: string
}

export class OrderItemDto {
  /** @example MUG-BLUE */
  @NotBlank() sku!: string
  /** @example 2 */
  @Min(1) @Max(1000) quantity!: int
}

export class CreateOrderRequest {
  /** @example A-1001 */
  @StringLength({ min: 1 }) orderNumber!: string
  shippingAddress!: AddressDto
  /** @example [{ "sku": "MUG-BLUE", "quantity": 2 }] */
  items: OrderItemDto[] = []
}
