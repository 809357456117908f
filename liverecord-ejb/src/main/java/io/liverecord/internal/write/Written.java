package io.liverecord.internal.write;

import io.liverecord.internal.model.Key;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a write.
 *
 * @param record the JSON that the writer may see; null if the record is hidden or gone
 */
public record Written(Key key, @Nullable String record) {
    public String json() {
        return "{\"id\":" + key.json() + ",\"record\":" + record + "}";
    }
}
