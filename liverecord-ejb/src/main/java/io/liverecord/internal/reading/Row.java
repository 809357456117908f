package io.liverecord.internal.reading;

import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Key;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What one snapshot has under a key, which may be nothing. */
public final class Row {
    private final Key key;
    private final @Nullable JudgedEntity subject;
    private final List<View> views = new ArrayList<>(0);

    private final boolean isUnreadable;

    Row(Key key, @Nullable JudgedEntity subject, boolean isUnreadable) {
        this.key = key;
        this.subject = subject;
        this.isUnreadable = isUnreadable;
    }

    public Key key() {
        return key;
    }

    /** False also for a row that cannot be read. */
    public boolean exists() {
        return subject != null;
    }

    /** Whether there is no such row. One that cannot be read is only hidden, since it may be mended. */
    public boolean isGone() {
        return subject == null && !isUnreadable;
    }

    /** Only for a row that exists. */
    public Object entity() {
        return subject().entity;
    }

    JudgedEntity subject() {
        return Objects.requireNonNull(subject);
    }

    @Nullable
    View viewOf(AttributeSet attributes) {
        for (int i = 0; i < views.size(); i++) {
            if (views.get(i).put().visible() == attributes) {
                return views.get(i);
            }
        }
        return null;
    }

    void remember(View view) {
        views.add(view);
    }
}
