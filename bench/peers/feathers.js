// Feathers with Knex and Socket.IO: a PATCH commits an UPDATE, and every connection is told.
import { feathers } from '@feathersjs/feathers'
import { KnexService } from '@feathersjs/knex'
import { bodyParser, koa, rest } from '@feathersjs/koa'
import socketio from '@feathersjs/socketio'
import knex from 'knex'

const [port, connection] = process.argv.slice(2)
const app = koa(feathers())
app.use(bodyParser())
app.configure(rest())
app.configure(socketio())
app.use('api/books', new KnexService({ Model: knex({ client: 'pg', connection }), name: 'book' }))
app.on('connection', (socket) => app.channel('all').join(socket))
app.publish(() => app.channel('all'))
await app.listen(Number(port), '127.0.0.1')
console.log('ready')
