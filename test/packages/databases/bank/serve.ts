import Fastify from 'fastify'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import { db, TransferController } from './bank.js'

const app = Fastify({ pluginTimeout: 0, logger: { level: 'silent' } })
await app.register(phalconStyleOpenApi, {
  title: 'Bank',
  version: '1.0.0',
  docs: false,
  controllers: [TransferController],
  database: db,
})
process.on('disconnect', () => process.exit())
process.send!(await app.listen({ host: '127.0.0.1', port: 0 }))
