/** The models. `LiveRecord` comes from the script tag, and finds its socket by itself. */
export const client = window.LiveRecord

export const Book = client.Model.create({
  modelName: 'Book',
  hasMany: { reviews: { foreignKey: 'book_id', modelName: 'Review' } },
  plugins: { LiveDOM: true },
})

export const Review = client.Model.create({
  modelName: 'Review',
  belongsTo: { book: { foreignKey: 'book_id', modelName: 'Book' } },
})
