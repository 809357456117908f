package io.liverecord.sample.shop;

import io.liverecord.Attributes;
import io.liverecord.NamedScope;
import io.liverecord.Viewer;
import io.liverecord.Where;
import io.liverecord.WritePolicy;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;

@ApplicationScoped
public class BookPolicy implements WritePolicy<Book> {
    private static final Attributes PUBLIC =
            Attributes.of("title", "author", "enabled", "stock", "price", "user", "createdAt", "updatedAt");
    private static final Attributes WITH_REFERENCE = PUBLIC.and("referenceId");
    private static final Attributes QUERYABLE = PUBLIC.and("reviews");
    private static final Attributes QUERYABLE_BY_ADMIN = QUERYABLE.and("referenceId");
    private static final Attributes WRITABLE =
            Attributes.of("title", "author", "enabled", "stock", "price", "referenceId");

    @Inject
    private Users users;

    static boolean maySee(Book book, Viewer viewer) {
        return book.isEnabled() || viewer.isSignedIn();
    }

    public static boolean mayChange(Book book, Viewer viewer) {
        return viewer.isSignedIn()
                && (viewer.hasRole("admin") || viewer.is(book.getUser().getName()));
    }

    @Override
    public Attributes visibleAttributes(Book book, Viewer viewer) {
        if (mayChange(book, viewer)) {
            return WITH_REFERENCE;
        }
        return maySee(book, viewer) ? PUBLIC : Attributes.none();
    }

    @Override
    public Attributes queryableAttributes(Viewer viewer) {
        return viewer.hasRole("admin") ? QUERYABLE_BY_ADMIN : QUERYABLE;
    }

    @Override
    public Where scope(Viewer viewer) {
        return viewer.isSignedIn() ? Where.all() : Where.of("enabled_eq", true);
    }

    @Override
    public Attributes writableAttributes(Viewer viewer) {
        return viewer.isSignedIn() ? WRITABLE : Attributes.none();
    }

    @Override
    public void beforeCreate(Book book, Viewer viewer) {
        book.setUser(users.named(viewer.name()));
    }

    @Override
    public boolean mayCreate(Book book, Viewer viewer) {
        return viewer.isSignedIn();
    }

    @Override
    public boolean mayUpdate(Book book, Viewer viewer) {
        return mayChange(book, viewer);
    }

    @Override
    public boolean mayDestroy(Book book, Viewer viewer) {
        return mayChange(book, viewer);
    }

    @NamedScope
    public Where mine(Viewer viewer) {
        return viewer.isSignedIn() ? Where.of("user_name_eq", viewer.name()) : Where.none();
    }
}
