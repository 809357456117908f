import { expect, test, vi } from 'vitest'
import { start } from './support/server.js'

test('associations follow creation, re-parenting and removal', () => {
  const { client } = start()
  const Review = client.Model.create({
    modelName: 'Review',
    belongsTo: { book: { foreignKey: 'book_id', modelName: 'Book' } },
  })
  const early = new Review({ id: 10, book_id: 1 }).create()
  const Book = client.Model.create({
    modelName: 'Book',
    hasMany: { reviews: { foreignKey: 'book_id', modelName: 'Review' } },
  })
  expect(early.book()).toBeUndefined()
  const [first, second] = [new Book({ id: 1 }).create(), new Book({ id: 2 }).create()]
  const late = new Review({ id: 9, book_id: '1' }).create()
  expect([first.reviews(), early.book()]).toEqual([[late, early], first])
  early.update({ book_id: 2 })
  late.destroy()
  expect([first.reviews(), second.reviews()]).toEqual([[], [early]])
})

test('a lookup reads only the related records', () => {
  const { client } = start()
  const Review = client.Model.create({ modelName: 'Review' })
  const Book = client.Model.create({
    modelName: 'Book',
    hasMany: { reviews: { foreignKey: 'book_id', modelName: 'Review' } },
  })
  const mine = new Review({ id: 1, book_id: 1 }).create()
  const read = vi.fn()
  Object.defineProperty(new Review({ id: 2, book_id: 2 }).create(), 'attributes', { get: read })
  expect(new Book({ id: 1 }).reviews()).toEqual([mine])
  expect(read).not.toHaveBeenCalled()
})

test('class methods, instance methods, callbacks and plugins come from the configuration', () => {
  const { client } = start()
  const created = vi.fn()
  const applyToModel = vi.fn()
  client.plugins.Audit = { applyToModel }
  const Shelf = client.Model.create({
    modelName: 'Shelf',
    callbacks: { 'after:create': [created] },
    plugins: { Audit: 'loud', LiveDOM: false },
    classMethods: {
      size() {
        return Object.keys(this.all).length
      },
    },
    instanceMethods: {
      save() {
        return `shelf ${this.id()}`
      },
    },
  })
  const shelf = new Shelf({ id: 3 }).create()
  expect([client.Model.all.Shelf, Shelf.size(), shelf.save()]).toEqual([Shelf, 1, 'shelf 3'])
  expect(created.mock.contexts).toEqual([shelf])
  expect(applyToModel).toHaveBeenCalledExactlyOnceWith(Shelf, 'loud', client)
})

test('mistakes are named', () => {
  const { client, Book, errors } = start()
  expect(() => client.Model.create({} as never)).toThrow('modelName')
  expect(() => client.Model.create({ modelName: 'A', instanceMethods: { update() {} } })).toThrow('update is reserved')
  expect(() => client.Model.create({ modelName: 'A', classMethods: { all() {} } })).toThrow('all is reserved')
  expect(() => new Book({}).create()).toThrow('needs an id')
  expect(() => Book.query({ order: 'id' } as never)).toThrow('Unknown query option order')
  client.Model.create({ modelName: 'A', plugins: { LiveDOM: true } })
  expect(`${errors.splice(0)}`).toContain("import '@liverecord/client/dom'")
})

test('loadRecords creates what the route answers, and passes failures on', async () => {
  const { client, server, Book } = start()
  const [onLoad, onError] = [vi.fn(), vi.fn()]
  const load = () => client.helpers.loadRecords({ modelName: 'Book', url: '/books', onLoad, onError })
  load()
  await (await server.request('GET /books')).reply(200, [{ id: 1, title: 'A' }])
  load()
  await (await server.request('GET /books')).reply(204)
  load()
  await (await server.request('GET /books')).reply(500)
  expect(onLoad.mock.calls).toEqual([[[Book.all[1]]], [[]]])
  expect(Book.all[1]?.isSubscribed()).toBe(true)
  expect(onError.mock.calls).toMatchObject([[{ status: 500 }, 'error', expect.any(Error)]])
})

test('the schema declares models with their accessors and associations', async () => {
  const { client, server, Book } = start()
  const loaded = client.loadSchema()
  const tags = { model: 'Tag', foreignKey: 'tag_ids', many: true, owner: true }
  const books = { model: 'Book', foreignKey: 'tag_ids', many: true, owner: false }
  await (await server.request('GET schema')).reply(200, {
    models: {
      Book: { attributes: { id: {}, price: {} }, version: null, associations: { tags } },
      Tag: { attributes: { id: {} }, version: null, associations: { books } },
    },
  })
  await loaded
  const tag = new (client.Model.all.Tag as typeof Book)({ id: 5 }).create()
  const book = new Book({ id: 1, tag_ids: [5, 6] }).create()
  expect([book.price(), book.tags(), tag.books()]).toEqual([undefined, [tag], [book]])
})

test('an association follows a key inside an embeddable, in both directions', async () => {
  const { client, server, Book } = start()
  const loaded = client.loadSchema()
  const link = { foreignKey: 'place.shelf_id' }
  await (await server.request('GET schema')).reply(200, {
    models: {
      Book: {
        attributes: { id: {} },
        associations: { place_shelf: { ...link, model: 'Shelf', many: false, owner: true } },
      },
      Shelf: { attributes: { id: {} }, associations: { books: { ...link, model: 'Book', many: true, owner: false } } },
    },
  })
  await loaded
  const shelf = new (client.Model.all.Shelf as typeof Book)({ id: 5 }).create()
  const placed = new Book({ id: 1, place: { shelf_id: 5 } }).create()
  const unplaced = new Book({ id: 2, place: null }).create()
  expect([placed.place_shelf(), unplaced.place_shelf(), shelf.books()]).toEqual([shelf, undefined, [placed]])

  placed.update({ place: { shelf_id: 6 } })
  expect(shelf.books()).toEqual([])
})
