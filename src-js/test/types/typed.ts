import { createClient, type QueryOptions } from '@liverecord/client'
import { type QueryState, type Row, useAct, useEager, useQuery, useRecord, useSub } from '@liverecord/client/react'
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

declare const text: string
declare const texts: string[]
declare const anything: unknown
declare const maybe: number | undefined
Book.query({ where: { stock_gt: 5, stock_lt: '10', stock_eq: text, stock_not_eq: maybe, id: null, id_gt: 2n } })
Book.query({ where: { id_in: [1, '2'], id_not_in: texts, stock_gteq: anything, stock_lteq: `${text}0` } })
Book.query({ where: { is_enabled: 'Yes', is_enabled_eq: 1, price_null: 'true', title_gt: 5, price_lt: 5 } })
Book.query({ where: { format: 'paper', format_in: ['AUDIO', null], format_cont: 'AP', user_name_lt: new Date() } })
// @ts-expect-error text for a number
Book.query({ where: { stock_gt: 'many' } })
// @ts-expect-error the same in a list, a group and through an association
Book.query({ where: { g: [{ reviews_rating_in: [1, 'two'] }] } })
// @ts-expect-error a date for a number
Book.subscribe({ where: { stock: new Date() } })
// @ts-expect-error text for a flag
Book.query({ where: { price_null: 'maybe' } })
// @ts-expect-error a misspelt name of an enum
Book.query({ where: { format_eq: 'PAPRE' } })

Book.query({ scope: 'mine' })
Book.query({ scope: Math.random() ? 'mine' : undefined })
Book.query({ scope: Math.random() ? ['mine'] : [] })
Book.query({ scope: Math.random() ? { ratedAtLeast: 4 } : {} })
Book.query({ scope: text }).update({ scope: texts })
Book.query({ scope: { ratedAtLeast: [4], mine: [] } }).update({ scope: { [text]: [] } })
client.Model.all.Review.query({ scope: 'notDeclared' })
declare const options: QueryOptions<'Book', { stock_gt: number }>
Book.query(options)
is<QueryOptions<'Book', object>>({ scope: 'mine', include: 'reviews' })
// @ts-expect-error a misspelt scope
Book.query({ scope: 'mien' })
// @ts-expect-error a misspelt scope in a list
Book.query({ scope: ['mine', 'ratedAtLest'] })
// @ts-expect-error a misspelt scope with arguments
query.update({ scope: { ratedAtLest: [4] } })

export function useIncluded(some: 'reviews'[]) {
  const [book] = useQuery('Book', { include: ['user', 'reviews.book.reviews'], scope: 'mine' }).records
  is<number>(book.reviews.length)
  is<number | undefined>(book.reviews[0].book?.reviews.length)
  is<Row<'Book'>>(book)
  is<number>(useQuery('Book', { include: 'reviews' }).records[0].reviews.length)
  is<QueryState<'Book'>>(useQuery('Book', options))
  is<QueryState<'Book'>>(useQuery('Book', { include: Math.random() ? ['reviews'] : undefined }))
  is<number | undefined>(useEager('Book', 1, ['reviews'])?.reviews.length)
  // @ts-expect-error it is not included
  useQuery('Book', { include: ['user'] }).records[0].reviews.length
  // @ts-expect-error nothing is included
  useQuery('Book').records[0].reviews.length
  // @ts-expect-error the list may be empty
  useQuery('Book', { include: some }).records[0].reviews.length
  // @ts-expect-error it is included only sometimes
  useQuery('Book', { include: Math.random() ? ['reviews'] : [] }).records[0].reviews.length
  // @ts-expect-error it may be left out
  useQuery('Book', { include: Math.random() ? ['reviews'] : undefined }).records[0].reviews.length
  // @ts-expect-error a book may have no user, or a hidden one
  book.user.name
  // @ts-expect-error a misspelt option
  useQuery('Book', { include: 'reviews', limt: 5 })
  // @ts-expect-error a misspelt include in a hook
  useQuery('Book', { include: ['reveiws'] })
  // @ts-expect-error a misspelt scope in a hook
  useSub({ model: 'Book', scope: 'mien' })
}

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
