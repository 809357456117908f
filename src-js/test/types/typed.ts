import { createClient } from '@liverecord/client'
import { useAct, useEager, useQuery, useRecord, useSub } from '@liverecord/client/react'
import { modelReducer } from '@liverecord/client/redux'

const is = <T>(value: T) => value
const client = createClient()
const Book = client.Model.create({
  modelName: 'Book',
  instanceMethods: {
    shout(): string {
      return this.title().toUpperCase()
    },
  },
})

const query = Book.query({
  where: {
    title: 'Dune',
    title_not_eq: 'x',
    title_or_user_name_i_cont_any: ['a'],
    reviews_book_user_logged_in_true: true,
    m: 'or',
    g: [{ price_null: true }, { g: [{ id_in: [1] }] }],
  },
  sort: ['price desc', 'title'],
  include: ['reviews.book.user'],
})
for (const book of query.records) {
  is<string | null>(book.price())
  is<number[]>(book.reviews().map((review) => review.rating()))
  is<string | undefined>(book.user()?.name())
  // @ts-expect-error a misspelt accessor
  book.titel()
  // @ts-expect-error a misspelt attribute
  book.attributes.titel
  // @ts-expect-error a misspelt attribute in a write
  book.save({ titel: 'x' })
  // @ts-expect-error a value of the wrong type
  book.save({ title: 1 })
}
is<string>(new Book({ id: 1 }).shout())
is<string>(Book.insert({ title: 'Emma' }).record.title())
Book.query({ where: Math.random() ? { title_cont: 'x' } : {} })
// @ts-expect-error
Book.query({ where: Math.random() ? {} : { titel_cont: 'x' } })
client.Model.all.Review.autoload({ where: { rating_gteq: 4 } })
Book.query()
query.update({ limit: 5 })
is<boolean>(Book.query({ count: 100 }).countIsExact)
is<boolean>(createClient({ count: false }).Model.all.Book.query({ count: true }).countIsExact)
// @ts-expect-error a count is a flag or a number
Book.query({ count: 'all' })

client.Model.all.User.query({ where: { home_city_eq: 'Oslo' }, sort: 'home_city desc' })

// @ts-expect-error a misspelt part of an embeddable
client.Model.all.User.query({ where: { home_ctiy_eq: 'Oslo' } })
// @ts-expect-error the server does not sort through associations
Book.query({ sort: 'user_name' })
// @ts-expect-error a misspelt model
client.Model.create({ modelName: 'Bok' })
// @ts-expect-error a misspelt attribute in a key
Book.query({ where: { titel_eq: 'x' } })
// @ts-expect-error a misspelt key beside a good one
Book.query({ where: { title_eq: 'x', title_eqq: 'x' } })
// @ts-expect-error a misspelt key through an association
Book.query({ where: { user_nmae_eq: 'x' } })
// @ts-expect-error a misspelt second attribute
Book.query({ where: { title_or_prize_eq: 'x' } })
// @ts-expect-error a misspelt key in a group
Book.query({ where: { g: [{ title_eq: 'x' }, { titel_eq: 'x' }] } })
// @ts-expect-error a misspelt key in a feed
Book.subscribe({ where: { enabled_eq: true } })
// @ts-expect-error a misspelt key in an update
query.update({ where: { titel_eq: 'x' } })
// @ts-expect-error a misspelt sort
Book.query({ sort: 'prize desc' })
// @ts-expect-error a misspelt include
Book.query({ include: ['reviews.bok'] })
// @ts-expect-error a misspelt attribute in an insert
Book.insert({ titel: 'x' })

export function useEverything() {
  is<number | undefined>(useQuery('Book', { include: 'reviews' }).records[0]?.reviews?.[0]?.rating)
  is<string | undefined>(useRecord(Book, 1).record?.title)
  is<string | undefined>(useEager('Review', 1, ['book'])?.book?.title)
  useSub({ model: 'Book', where: { title_cont: 'x' } })
  useAct().Book.update({ id: 1, title: 'x' })
  // @ts-expect-error a misspelt key in a hook
  useQuery('Book', { where: { titel_eq: 'x' } })
  // @ts-expect-error a misspelt key in a subscription
  useSub({ model: 'Book', where: { titel_eq: 'x' } })
  // @ts-expect-error a misspelt attribute of a row
  useRecord('Book', 1).record?.titel
  // @ts-expect-error a misspelt attribute in an action
  useAct().Book.add({ titel: 'x' })
}

is<string | undefined>(modelReducer('Book')(undefined, { type: 'any' }).entities[1]?.title)
