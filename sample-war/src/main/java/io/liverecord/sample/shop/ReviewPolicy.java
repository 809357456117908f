package io.liverecord.sample.shop;

import io.liverecord.Attributes;
import io.liverecord.Dependency;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.List;

/** A review is visible where its book is. */
@ApplicationScoped
public class ReviewPolicy implements RecordPolicy<Review> {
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
}
