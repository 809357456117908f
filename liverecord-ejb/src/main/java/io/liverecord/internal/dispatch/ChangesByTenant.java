package io.liverecord.internal.dispatch;

import io.liverecord.internal.log.LogEntry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A round's changes, sorted by the tenant that the log names. One that names none may concern any tenant. */
final class ChangesByTenant {
    private final List<LogEntry> all;
    private final List<LogEntry> untagged = new ArrayList<>();
    private final Map<String, List<LogEntry>> byTag = new HashMap<>();

    ChangesByTenant(List<LogEntry> all) {
        this.all = all;
        for (LogEntry entry : all) {
            String tag = entry.note().tenantTag();
            (tag == null ? untagged : byTag.computeIfAbsent(tag, first -> new ArrayList<>())).add(entry);
        }
    }

    List<LogEntry> all() {
        return all;
    }

    /** In the order of the log. */
    List<LogEntry> of(@Nullable String tag) {
        List<LogEntry> own = byTag.get(tag);
        if (own == null) {
            return untagged;
        }
        return untagged.isEmpty()
                ? own
                : all.stream().filter(entry -> entry.note().mayConcern(tag)).toList();
    }
}
