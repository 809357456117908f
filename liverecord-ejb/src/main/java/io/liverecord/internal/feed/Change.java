package io.liverecord.internal.feed;

import io.liverecord.internal.model.Key;
import org.jspecify.annotations.Nullable;

/**
 * What became of a record, for one subscriber.
 *
 * @param isNew whether it was not in the stream before, or was hidden
 * @param attributes the whole visible record; null if it left
 */
record Change(Key key, boolean isNew, @Nullable String attributes) {
    Change then(Change later) {
        return new Change(key, isNew, later.attributes);
    }
}
