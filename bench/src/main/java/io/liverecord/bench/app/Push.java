package io.liverecord.bench.app;

import io.liverecord.sample.shop.Book;

/** How the application without the library tells its sockets. The one with the library has no such bean. */
public interface Push {
    void committed(Book book);
}
