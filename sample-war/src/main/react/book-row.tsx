import type { Id } from '@liverecord/client'
import { useAct, useEager, useRecord } from '@liverecord/client/react'
import { memo } from 'react'
import * as format from '../webapp/js/format.js'
import { report } from './store'

/** Renders again only when this book, its reviews or its creator change. */
export const BookRow = memo(function BookRow({ id }: { id: Id }) {
  const book = useEager('Book', id, ['reviews'])
  const creator = useRecord('User', book?.user_id).record
  const act = useAct()
  if (!book) return null
  const stock = book.stock ?? 0
  const restock = (by: number) => report(act.Book.update({ id: book.id, stock: stock + by }))

  return (
    <li className="book" data-id={id} data-pending={book.hasPendingWrites}>
      <div className="about">
        <h3 className="title">{format.short(book.title)}</h3>
        <p className="review">
          {creator && <span className="creator">Added by {creator.name}. </span>}
          <span className="quote">{book.reviews.map((review) => format.short(review.body)).join(' ')}</span>
        </p>
      </div>
      <button
        className="less step"
        type="button"
        aria-label="One fewer"
        disabled={stock <= 0}
        onClick={() => restock(-1)}
      >
        −
      </button>
      <span className="stock">{format.stock(stock)}</span>
      <button className="more step" type="button" aria-label="One more" onClick={() => restock(1)}>
        +
      </button>
      <button className="remove danger" type="button" onClick={() => report(act.Book.remove(id))}>
        Delete
      </button>
    </li>
  )
})
