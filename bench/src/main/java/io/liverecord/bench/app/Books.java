package io.liverecord.bench.app;

import io.liverecord.sample.shop.Book;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.Transactional;
import java.util.List;

@ApplicationScoped
@Transactional
public class Books {
    @PersistenceContext
    private EntityManager entities;

    public Book setStock(long id, int stock) {
        Book book = entities.find(Book.class, id);
        book.setStock(stock);
        return book;
    }

    public void setStockUpTo(long lastId, int stock) {
        upTo(lastId).forEach(book -> book.setStock(stock));
    }

    public List<Listing> list(long lastId) {
        return upTo(lastId).stream().map(Listing::of).toList();
    }

    private List<Book> upTo(long lastId) {
        return entities.createQuery("SELECT b FROM Book b WHERE b.id <= :last ORDER BY b.id", Book.class)
                .setParameter("last", lastId)
                .getResultList();
    }
}
