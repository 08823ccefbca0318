import buildApp from './app.js'

const app = await buildApp()
const address = await app.listen({ host: '127.0.0.1', port: Number(process.env.PORT || 3000) })
console.log(`Conduit is open. Docs: ${address}/docs`)
