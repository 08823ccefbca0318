import { Body, Controller, Post } from '@nestjs/common'
import { Type } from 'class-transformer'
import { IsArray, IsEmail, IsInt, IsObject, Length, Matches, Max, Min, ValidateNested } from 'class-validator'

class Address {
  @Matches(/\S/) street!: string
  @Matches(/\S/) city!: string
  @Matches(/^\d{5}$/) zip!: string
}

class OrderItem {
  @Matches(/\S/) sku!: string
  @IsInt() @Min(1) @Max(1000) quantity!: number
}

class Order {
  @Length(1, 40) orderNumber!: string
  @IsEmail() email!: string
  @IsObject() @ValidateNested() @Type(() => Address) shippingAddress!: Address
  @IsArray() @ValidateNested({ each: true }) @Type(() => OrderItem) items!: OrderItem[]
}

@Controller('orders')
export class OrderController {
  @Post()
  create(@Body() body: Order): Order {
    return body
  }
}
