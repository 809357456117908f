package io.liverecord.sample.shop;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.Viewer;
import io.liverecord.sample.accounts.Accounts;
import io.liverecord.test.PolicyTester;
import org.junit.jupiter.api.Test;

class PoliciesTest {
    private final BookPolicy books = new BookPolicy();
    private final PolicyTester shop = PolicyTester.of(books, new ReviewPolicy()).withClasses(Accounts.class);
    private final Viewer owner = shop.viewer("ann");
    private final Viewer other = shop.viewer("bob");
    private final Viewer admin = shop.viewer("cy", "admin");
    private final Book book = new Book();

    PoliciesTest() {
        book.setUser(new User(1, "ann"));
    }

    @Test
    void onlyTheOwnerAndAnAdminSeeTheReference() {
        assertThat(shop.visibleAttributes(book, owner)).contains("referenceId");
        assertThat(shop.visibleAttributes(book, admin)).contains("referenceId");
        assertThat(shop.visibleAttributes(book, other)).contains("title").doesNotContain("referenceId");
        assertThat(shop.visibleAttributes(book, shop.anonymous()))
                .containsExactlyInAnyOrder(
                        "id", "title", "author", "enabled", "stock", "price", "user", "createdAt", "updatedAt");
    }

    @Test
    void aDisabledBookAndItsReviewsAreForThoseSignedIn() {
        Review review = new Review();
        review.setBook(book);
        assertThat(shop.visibleAttributes(review, shop.anonymous())).contains("body");

        book.setEnabled(false);
        assertThat(shop.visibleAttributes(book, shop.anonymous())).isEmpty();
        assertThat(shop.visibleAttributes(review, shop.anonymous())).isEmpty();
        assertThat(shop.visibleAttributes(book, other)).contains("title");
        assertThat(shop.visibleAttributes(review, other)).contains("body");
    }

    @Test
    void onlyAnAdminFiltersByTheReference() {
        assertThat(shop.queryableAttributes(Book.class, admin)).contains("referenceId");
        assertThat(shop.queryableAttributes(Book.class, owner))
                .contains("title")
                .doesNotContain("referenceId");
    }

    @Test
    void mineIsTheViewersOwnBooks() {
        assertThat(shop.matches(book, books.mine(owner))).isTrue();
        assertThat(shop.matches(book, books.mine(other))).isFalse();
        assertThat(shop.matches(book, books.mine(shop.anonymous()))).isFalse();
    }

    @Test
    void onlyTheOwnerAndAnAdminChangeABook() {
        assertThat(books.mayUpdate(book, owner)).isTrue();
        assertThat(books.mayUpdate(book, admin)).isTrue();
        assertThat(books.mayUpdate(book, other)).isFalse();
        assertThat(books.mayDestroy(book, shop.anonymous())).isFalse();
    }

    @Test
    void namesArePublic() {
        assertThat(shop.visibleAttributes(book.getUser(), shop.anonymous())).containsExactly("id", "name");
    }
}
