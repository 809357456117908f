package io.liverecord.internal.sync;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.Text;
import io.liverecord.internal.log.LogEntry;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An operation from server to client; docs/protocol.md gives their meanings. One may be shared by many sessions. */
public sealed interface Op {
    /** An operation cannot be cut into frames, so a load's ids go in several. */
    int MOST_IDS = 5_000;

    String json();

    /**
     * A {@code put} or a {@code patch}.
     *
     * @param attributes the whole visible record, whichever of the two it is
     */
    record Show(Key key, AttributeSet visible, long stamp, String attributes, String json) implements Op {
        public static Show put(Key key, AttributeSet visible, long stamp, String attributes) {
            return new Show(key, visible, stamp, attributes, encode("put", key, stamp, attributes));
        }

        public Show asPatch(String changedAttributes) {
            return new Show(key, visible, stamp, attributes, encode("patch", key, stamp, changedAttributes));
        }

        private static String encode(String name, Key key, long stamp, String attributes) {
            return "[\"" + name + "\"," + nameOf(key.model()) + ",\"" + Stamp.text(stamp) + "\"," + attributes + "]";
        }
    }

    /** Why a record leaves the replica. */
    enum Fate {
        DESTROY,
        HIDE,
        RELEASE
    }

    record Gone(Fate fate, Key key) implements Op {
        @Override
        public String json() {
            return "[\"" + fate.name().toLowerCase(Locale.ROOT) + "\"," + nameOf(key.model()) + "," + key.json() + "]";
        }
    }

    /** Releases a record of the replica whose model or id this deployment does not know. */
    record Disowned(String model, String id) implements Op {
        @Override
        public String json() {
            return "[\"release\"," + Text.json(model) + "," + Text.json(id) + "]";
        }
    }

    record Followed(Model model, List<Key> keys) implements Op {
        @Override
        public String json() {
            return withIds("[\"followed\"," + nameOf(model), keys);
        }
    }

    record Unfollowed(String model, List<String> ids, Refusal refusal) implements Op {
        @Override
        public String json() {
            String list = ids.stream().map(Text::json).collect(Collectors.joining(",", "[", "]"));
            return "[\"unfollowed\"," + Text.json(model) + "," + list + "," + reasonOf(refusal) + "]";
        }
    }

    record Match(int sid, List<Key> keys) implements Op {
        @Override
        public String json() {
            return withIds("[\"match\"," + sid, keys);
        }
    }

    record Spliced(int sid, List<Key> removed, List<Splice.Run> inserted) implements Op {
        @Override
        public String json() {
            StringBuilder out = new StringBuilder("[\"splice\",").append(sid).append(',');
            appendIds(out, removed).append(",[");
            String separator = "[";
            for (Splice.Run run : inserted) {
                appendIds(out.append(separator).append(run.index()).append(','), run.keys())
                        .append(']');
                separator = ",[";
            }
            return out.append("]]").toString();
        }
    }

    /** @param isExact false for a lower bound */
    record Count(int sid, int count, boolean isExact) implements Op {
        @Override
        public String json() {
            return "[\"count\"," + sid + "," + count + (isExact ? "]" : ",false]");
        }
    }

    /** @param associations JSON */
    record Ready(int sid, String associations) implements Op {
        @Override
        public String json() {
            return "[\"ready\"," + sid + "," + associations + "]";
        }
    }

    /** @param sid null when the whole session is dropped */
    record Failed(@Nullable Integer sid, Refusal refusal) implements Op {
        @Override
        public String json() {
            return "[\"error\"," + sid + "," + reasonOf(refusal) + "]";
        }
    }

    record Wrote(String idempotencyKey, Key key) implements Op {
        @Override
        public String json() {
            return "[\"wrote\"," + Text.json(idempotencyKey) + "," + nameOf(key.model()) + "," + key.json() + "]";
        }
    }

    /** A transaction of the application's own request, which the client had marked, is part of this commit. */
    record Committed(String requestKey) implements Op {
        @Override
        public String json() {
            return "[\"committed\"," + Text.json(requestKey) + "]";
        }
    }

    record Stage(int number) implements Op {
        @Override
        public String json() {
            return "[\"stage\"," + number + "]";
        }
    }

    record Unstage(int number) implements Op {
        @Override
        public String json() {
            return "[\"unstage\"," + number + "]";
        }
    }

    /** @param entries the round's changes, in log order. They are not authorised, and never sent as they are */
    record Commit(Cursor cursor, String json, List<LogEntry> entries) implements Op {
        public static Commit at(Cursor cursor, List<LogEntry> entries) {
            return new Commit(cursor, "[\"commit\"," + Text.json(cursor.text()) + "]", entries);
        }
    }

    record Resync() implements Op {
        @Override
        public String json() {
            return "[\"resync\"]";
        }
    }

    private static String nameOf(Model model) {
        return Text.json(model.name());
    }

    private static String reasonOf(Refusal refusal) {
        return "\"" + refusal.code().wireName() + "\"," + Text.json(refusal.getMessage());
    }

    private static String withIds(String start, List<Key> keys) {
        StringBuilder out = new StringBuilder(start.length() + 8 * keys.size() + 4);
        return appendIds(out.append(start).append(','), keys).append(']').toString();
    }

    private static StringBuilder appendIds(StringBuilder out, List<Key> keys) {
        out.append('[');
        for (int i = 0; i < keys.size(); i++) {
            keys.get(i).appendJson(i == 0 ? out : out.append(','));
        }
        return out.append(']');
    }
}
