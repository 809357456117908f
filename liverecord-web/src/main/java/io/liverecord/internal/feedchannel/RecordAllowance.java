package io.liverecord.internal.feedchannel;

import io.liverecord.internal.config.Setting;
import java.util.concurrent.atomic.AtomicLong;

/** Keeps one connection's many sessions, together, within the limit that the engine sets for each. Thread-safe. */
public final class RecordAllowance {
    private final AtomicLong used = new AtomicLong();
    private final int limit;

    public RecordAllowance(int limit) {
        this.limit = limit;
    }

    public Share share() {
        return new Share();
    }

    /** What one subscription uses. */
    public final class Share {
        private int records;
        private boolean released;

        /** Throws a {@code Refusal} if it grows past the limit. */
        public synchronized void resize(int count) {
            if (released) {
                return;
            }
            int growth = count - records;
            records = count;
            if (used.addAndGet(growth) > limit && growth > 0) {
                release();
                throw Setting.tooManyRecords(limit);
            }
        }

        public synchronized void release() {
            used.addAndGet(-records);
            records = 0;
            released = true;
        }
    }
}
