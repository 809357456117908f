import { useAct, useClient, useQuery } from '@liverecord/client/react'
import { type FormEvent, useState, useSyncExternalStore } from 'react'
import * as format from '../webapp/js/format.js'
import { Bar } from './bar'
import { BookRow } from './book-row'
import { report, store } from './store'

const STEP = 8

export function Stockroom() {
  const [search, setSearch] = useState('')
  const [limit, setLimit] = useState(STEP)
  const where = search ? { title_i_cont: search } : undefined
  const { records, count, stale } = useQuery('Book', { where, sort: 'id desc', limit, include: ['reviews'] })

  return (
    <>
      <Bar />
      <section className="intro">
        <h1>
          The stockroom. <em>Your edits show before the server answers.</em>
        </h1>
        <ol className="steps">
          <li>Sign in as reader and restock one of owner's books: it is rolled back.</li>
          <li>Go offline and keep working: your writes wait their turn, even through a reload.</li>
        </ol>
      </section>
      <main className="stockroom">
        <section>
          <div className="toolbar">
            <input
              id="search"
              type="search"
              placeholder="Search titles"
              aria-label="Search"
              maxLength={200}
              onChange={(event) => setSearch(event.target.value.trim())}
            />
            <output id="count">{format.count(count)}</output>
          </div>
          <ul id="books" className="rows" data-stale={stale}>
            {records.map((book) => (
              <BookRow key={book.clientKey} id={book.id} />
            ))}
          </ul>
          {count > records.length && (
            <button type="button" onClick={() => setLimit(limit + STEP)}>
              Show more
            </button>
          )}
        </section>
        <aside>
          <NewBook />
          <Refusal />
          <Copies />
        </aside>
      </main>
    </>
  )
}

function NewBook() {
  const act = useAct()
  const client = useClient()

  function add(event: FormEvent<HTMLFormElement>) {
    event.preventDefault()
    const fields = new FormData(event.currentTarget)
    const body = `${fields.get('review')}`
    // The book and its review are stored together or not at all. The review names its book by a temporary id.
    const added = client.transaction(() => {
      const book = act.Book.add({ title: `${fields.get('title')}`, stock: 1 })
      if (body) act.Review.add({ book_id: book.record.id(), body, rating: 5 })
    })
    report(added)
    event.currentTarget.reset()
  }

  return (
    <form id="new-book" onSubmit={add}>
      <h2>A new book</h2>
      <input name="title" placeholder="Title" aria-label="Title" />
      <input name="review" placeholder="Its first review" aria-label="Its first review" />
      <button className="primary" type="submit">
        Add
      </button>
    </form>
  )
}

function Refusal() {
  const refusal = useSyncExternalStore(store.subscribe, () => store.getState().refusal)
  return (
    <p id="refusal" className="error" role="alert">
      {refusal}
    </p>
  )
}

function Copies() {
  const { entities } = useSyncExternalStore(store.subscribe, () => store.getState().books)
  const copies = Object.values(entities).reduce((sum, book) => sum + (book.stock ?? 0), 0)
  return (
    <p className="hint">
      <b id="copies">{copies}</b> copies of the books on this page, counted from a Redux slice.
    </p>
  )
}
