import { Module, ValidationPipe } from '@nestjs/common'
import { NestFactory } from '@nestjs/core'
import { FastifyAdapter } from '@nestjs/platform-fastify'
import { CategoryController } from './category.js'
import { OrderController } from './order.js'
import { UserController } from './user.js'

@Module({ controllers: [UserController, OrderController, CategoryController] })
class AppModule {}

const app = await NestFactory.create(AppModule, new FastifyAdapter(), { logger: ['error'] })
app.useGlobalPipes(new ValidationPipe({ transform: true, whitelist: true, errorHttpStatusCode: 422 }))
await app.listen(0, '127.0.0.1')
console.log(await app.getUrl())
