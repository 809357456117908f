package io.liverecord.sample.api;

import io.liverecord.Viewer;
import io.liverecord.sample.shop.Book;
import io.liverecord.sample.shop.BookPolicy;
import io.liverecord.sample.shop.Users;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.Path;

@RequestScoped
@Path("books")
public class BookResource extends RecordResource<Book> {
    @Inject
    private Viewer viewer;

    @Inject
    private Users users;

    @Override
    public Class<Book> model() {
        return Book.class;
    }

    @Override
    public Book create() {
        Book book = new Book();
        book.setUser(users.named(viewer.name()));
        return book;
    }

    @Override
    public void authorize(Book book) {
        if (!BookPolicy.mayChange(book, viewer)) {
            throw ApiError.of(403, "forbidden", "Only a book's creator and admin may change it.");
        }
    }

    @Override
    public void set(Book book, Field field) {
        switch (field.name()) {
            case "title" -> book.setTitle(field.text());
            case "author" -> book.setAuthor(field.text());
            case "is_enabled" -> book.setEnabled(field.bool());
            case "stock" -> book.setStock(field.integer());
            case "price" -> book.setPrice(field.decimal());
            case "reference_id" -> book.setReferenceId(field.text());
            default -> throw field.notWritable();
        }
    }
}
