import '@liverecord/client'

declare module '@liverecord/client' {
  interface Models {
    Book: {
      attributes: {
        id: number
        title: string
        stock: number
        format: 'PAPER' | 'AUDIO' | null
        price: string | null
        is_enabled: boolean
        user_id: number | null
      }
      associations: { reviews: { model: 'Review'; many: true }; user: { model: 'User'; many: false } }
      scopes: 'mine' | 'ratedAtLeast'
    }
    Review: {
      attributes: { id: number; book_id: number; rating: number }
      associations: { book: { model: 'Book'; many: false } }
    }
    User: {
      attributes: {
        id: number
        name: string
        logged_in: boolean
        home: { city: string } | null
        tags: string[]
        extra: unknown
        notes: Record<string, string>
      }
      associations: Record<never, never>
    }
  }
}
