package io.liverecord.internal.reading;

import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Key;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The last encoding of the records that changed lately. The log has no values, so patches are made against these. */
final class RecentVersions {
    private static final int CAPACITY = 10_000;

    private record Slot(Key key, AttributeSet attributes) {}

    static final class Version {
        private final long stamp;
        private final String[] marks;

        /** @param marks each attribute's label and JSON, or a digest of them */
        Version(long stamp, String[] marks) {
            this.stamp = stamp;
            this.marks = marks;
        }

        long stamp() {
            return stamp;
        }

        String mark(int attribute) {
            return marks[attribute];
        }
    }

    private final Map<Slot, Version> byAge = new LinkedHashMap<>(16, 0.75f, true);

    @Nullable
    Version replace(Key key, AttributeSet attributes, Version version) {
        Version last = byAge.put(new Slot(key, attributes), version);
        if (byAge.size() > CAPACITY) {
            byAge.remove(byAge.keySet().iterator().next());
        }
        return last;
    }
}
