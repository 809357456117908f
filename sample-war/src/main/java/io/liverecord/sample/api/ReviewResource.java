package io.liverecord.sample.api;

import io.liverecord.sample.shop.Book;
import io.liverecord.sample.shop.Review;
import jakarta.enterprise.context.RequestScoped;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import jakarta.persistence.PersistenceContext;
import jakarta.ws.rs.Path;
import java.util.List;
import java.util.Map;

@RequestScoped
@Path("reviews")
public class ReviewResource extends RecordResource<Review> {
    @PersistenceContext
    private EntityManager entities;

    @Override
    public Class<Review> model() {
        return Review.class;
    }

    @Override
    public Review create() {
        return new Review();
    }

    @Override
    public void authorize(Review review) {
        // Any signed-in account may write reviews.
    }

    @Override
    public void set(Review review, Field field) {
        switch (field.name()) {
            case "book_id" -> review.setBook(book(field.id()));
            case "body" -> review.setBody(field.text());
            case "rating" -> review.setRating(field.isNull() ? null : field.integer());
            default -> throw field.notWritable();
        }
    }

    /** The lock keeps the book from being deleted before the review is stored. */
    private Book book(long id) {
        Book book = entities.find(Book.class, id, LockModeType.PESSIMISTIC_WRITE);
        if (book == null) {
            throw ApiError.invalid(Map.of("book_id", List.of("must be the id of a book")));
        }
        return book;
    }
}
