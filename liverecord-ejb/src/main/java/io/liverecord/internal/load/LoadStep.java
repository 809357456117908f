package io.liverecord.internal.load;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.subscription.LoadResult;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** About a page of a load's work. */
interface LoadStep {
    /** The topic of all the steps that read records by key. */
    Object BY_KEY = "by key";

    /** Steps with equal topics run together, and ask the database once. */
    Object topic();

    /** The rows that it will read by key. */
    default List<Key> keys() {
        return List.of();
    }

    /** The subscription that it works for, and that fails with it; null if it works for the whole load. */
    default @Nullable LoadResult result() {
        return null;
    }

    /** Called on all the steps that run together before any of them runs, so that they can share statements. */
    default void announce(LoadProgress progress, SnapshotView view) {}

    /** @return the steps that continue this one */
    List<LoadStep> run(LoadProgress progress, SharedSnapshot snapshot);
}
