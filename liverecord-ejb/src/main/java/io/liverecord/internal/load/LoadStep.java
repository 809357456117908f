package io.liverecord.internal.load;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.subscription.LoadResult;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** About a page of a load's work. */
interface LoadStep {
    /** The topic of all the steps that read by key. */
    Object BY_KEY = "by key";

    /** Steps with equal topics run together, and ask the database once. */
    Object topic();

    /** The rows that it will read by key. */
    default List<Key> keys() {
        return List.of();
    }

    /** The subscription that fails with it; null if it works for the whole load. */
    default @Nullable LoadResult found() {
        return null;
    }

    /** @return the step that continues this one */
    @Nullable
    LoadStep run(LoadAttempt attempt, LoadTurn turn);
}
