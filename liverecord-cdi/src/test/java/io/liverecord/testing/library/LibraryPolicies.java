package io.liverecord.testing.library;

import io.liverecord.Attributes;
import io.liverecord.Dependency;
import io.liverecord.NamedScope;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import io.liverecord.Where;
import java.util.List;

/** Policies that hide records, attributes and links. {@link Oracle} says the same in SQL. */
public final class LibraryPolicies {
    private LibraryPolicies() {}

    public static List<RecordPolicy<?>> all() {
        return List.of(new Authors(), new Profiles(), new Books(), new Reviews(), new Tags());
    }

    abstract static class Masking<T extends Guarded> implements RecordPolicy<T> {
        private final Attributes usual;
        private final Attributes masked;

        Masking(Attributes usual, String... maskable) {
            this.usual = usual;
            this.masked = usual.without(maskable);
        }

        boolean admits(T record, Viewer viewer) {
            return true;
        }

        @Override
        public Attributes visibleAttributes(T record, Viewer viewer) {
            if (viewer.is("admin")) {
                return Attributes.all();
            } else if ((record.audience != null && !viewer.is(record.audience)) || !admits(record, viewer)) {
                return Attributes.none();
            }
            return record.masked ? masked : usual;
        }

        @Override
        public Attributes queryableAttributes(Viewer viewer) {
            if (viewer.is("admin")) {
                return Attributes.all();
            }
            return viewer.isSignedIn() ? usual : Attributes.none();
        }
    }

    public static class Authors extends Masking<Author> {
        Authors() {
            super(Attributes.allBut("email"), "name", "mentor");
        }
    }

    public static class Profiles extends Masking<Profile> {
        Profiles() {
            super(Attributes.all(), "author");
        }
    }

    public static class Books extends Masking<Book> {
        Books() {
            super(Attributes.allBut("referenceId"), "price", "subtitle", "author", "tags");
        }

        @Override
        public Where scope(Viewer viewer) {
            if (viewer.is("ann")) {
                return Where.of("stock_not_eq", 13).or(Where.of("stock_null", true));
            }
            return viewer.is("bob") ? Where.of("author_age_lt", 60).or(Where.of("author_age_null", true)) : Where.all();
        }

        @NamedScope
        public Where ratedAtLeast(int rating) {
            return Where.of("reviews_rating_gteq", rating);
        }

        @NamedScope
        public Where unreviewed() {
            return Where.of("reviews_id_null", true);
        }
    }

    public static class Reviews extends Masking<Review> {
        Reviews() {
            super(Attributes.all(), "book", "rating");
        }

        @Override
        boolean admits(Review review, Viewer viewer) {
            return review.getBook() == null
                    || !Boolean.FALSE.equals(review.getBook().getEnabled());
        }

        @Override
        public List<Dependency> dependsOn() {
            return List.of(Dependency.on("book"));
        }
    }

    public static class Tags extends Masking<Tag> {
        Tags() {
            super(Attributes.all(), "name");
        }

        @Override
        boolean admits(Tag tag, Viewer viewer) {
            return tag.getBans().stream().noneMatch(ban -> viewer.is(ban.getViewer()));
        }

        @Override
        public List<Dependency> dependsOn() {
            return List.of(Dependency.on(Ban.class));
        }
    }
}
