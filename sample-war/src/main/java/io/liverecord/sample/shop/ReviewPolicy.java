package io.liverecord.sample.shop;

import io.liverecord.Attributes;
import io.liverecord.Dependency;
import io.liverecord.Viewer;
import io.liverecord.WritePolicy;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.List;

/** A review is visible where its book is. Anyone who is signed in may write reviews. */
@ApplicationScoped
public class ReviewPolicy implements WritePolicy<Review> {
    private static final Attributes ALL = Attributes.of("book", "body", "rating");

    @Override
    public Attributes visibleAttributes(Review review, Viewer viewer) {
        return BookPolicy.maySee(review.getBook(), viewer) ? ALL : Attributes.none();
    }

    @Override
    public Attributes queryableAttributes(Viewer viewer) {
        return ALL;
    }

    /** So that disabling a book withdraws its reviews too. */
    @Override
    public List<Dependency> dependsOn() {
        return List.of(Dependency.on("book"));
    }

    @Override
    public Attributes writableAttributes(Viewer viewer) {
        return viewer.isSignedIn() ? ALL : Attributes.none();
    }

    @Override
    public boolean mayCreate(Review review, Viewer viewer) {
        return viewer.isSignedIn();
    }

    @Override
    public boolean mayUpdate(Review review, Viewer viewer) {
        return viewer.isSignedIn();
    }

    @Override
    public boolean mayDestroy(Review review, Viewer viewer) {
        return viewer.isSignedIn();
    }
}
