import { createClient, LiveRecord } from '@liverecord/client'
import '@liverecord/client/dom'
import { useAct, useQuery } from '@liverecord/client/react'

const client = createClient({ url: 'ws://localhost/live-record/cable', WebSocket, fetch })
const Book = client.Model.create({
  modelName: 'Book',
  hasMany: { reviews: { foreignKey: 'book_id', modelName: 'Review' } },
  callbacks: {
    'after:update': [
      function () {
        console.log(this.title(), this.changes.title)
      },
    ],
  },
})
Book.query({ where: { anything_eq: 1 }, sort: 'a desc', include: ['b.c'] }).records.map((book) => book.anything())
Book.all[1]?.save({ title: 'x' })
LiveRecord.Model.all.Book?.subscribe({ callbacks: { 'after:create': (book) => book.title() } })
client.subscriptions.create('Room', { received: (message) => message.text }).perform('wave')

export function useBooks() {
  useAct().Book?.add({ title: 'x' })
  return useQuery('Book', { where: { a: 1 } }).records.map((book) => book.title)
}
