import { injectQuery } from '@liverecord/client/angular'
import { useSuspenseQuery } from '@liverecord/client/react'
import { useQuery } from '@liverecord/client/vue'
import { ref } from 'vue'

const is = <T>(value: T) => value

for (const book of injectQuery('Book', () => ({ where: { stock_gt: 0 }, include: ['reviews'] })).records()) {
  is<number[]>(book.reviews.map((review) => review.rating))
}
for (const book of injectQuery('Book', { include: 'reviews' }).records()) is<number>(book.reviews.length)
// @ts-expect-error
injectQuery('Book', () => ({ where: { titel: 'Dune' } }))
// @ts-expect-error
injectQuery('Book', { sort: 'titel' })
// @ts-expect-error
injectQuery('Book').records()[0]?.reviews.length

export function useAll() {
  const { records } = useQuery('Book', () => ({ include: ['reviews'], skip: false }))
  for (const book of records.value) {
    is<number>(book.reviews.length)
  }
  is<number>(useQuery('Book', ref({ limit: 1 })).count.value)
  // @ts-expect-error
  useQuery('Book', () => ({ where: { titel: 'Dune' } }))
  // @ts-expect-error
  useQuery('Book', { where: { stock_gt: 'many' } })

  is<boolean>(useSuspenseQuery('Book', { initialData: { records: [{ id: 1, title: 'Dune' }] } }).stale)
  // @ts-expect-error
  useSuspenseQuery('Book', { initialData: { records: [{ id: 1, title: 7 }] } })
}
