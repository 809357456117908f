package io.liverecord.internal.feed;

import io.liverecord.internal.Text;
import io.liverecord.internal.feed.Origins.Origin;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One {@code MODEL_UPDATES} message in the making. */
final class Message {
    final Map<Key, Change> changes = new LinkedHashMap<>();
    final Set<String> origins = new HashSet<>(2);

    /** The {@link System#nanoTime} of its first change. */
    final long begunAt;

    private @Nullable String batch;
    private @Nullable String actor;
    private long order;

    Message(Origin origin, long begunAt) {
        this.origins.add(origin.name());
        this.batch = origin.isBatch() ? origin.name() : null;
        this.actor = origin.actor();
        this.order = origin.order();
        this.begunAt = begunAt;
    }

    /** The batch that it may wait for. One that holds anything else too waits for nothing. */
    @Nullable
    String batch() {
        return batch;
    }

    long order() {
        return order;
    }

    void add(Change change) {
        changes.merge(change.key(), change, Change::then);
    }

    /** The two have no record in common. */
    void absorb(Message other) {
        changes.putAll(other.changes);
        origins.addAll(other.origins);
        batch = null;
        actor = Objects.equals(actor, other.actor) ? actor : null;
        order = Math.min(order, other.order);
    }

    String json(boolean namesActor) {
        StringBuilder out = new StringBuilder("{\"type\":\"server_event/MODEL_UPDATES\",");
        if (namesActor) {
            out.append("\"actor_id\":")
                    .append(actor == null ? "null" : Text.json(actor))
                    .append(',');
        }
        return out.append("\"payload\":{\"creates\":")
                .append(section(change -> change.attributes() != null && change.isNew()))
                .append(",\"updates\":")
                .append(section(change -> change.attributes() != null && !change.isNew()))
                .append(",\"deletes\":")
                .append(section(change -> change.attributes() == null))
                .append("}}")
                .toString();
    }

    private StringJoiner section(Predicate<Change> belongs) {
        Map<Model, StringJoiner> byModel = new LinkedHashMap<>();
        for (Change change : changes.values()) {
            if (belongs.test(change)) {
                String record = Objects.requireNonNullElse(change.attributes(), "{}");
                byModel.computeIfAbsent(change.key().model(), model -> object())
                        .add(Text.json(change.key().text()) + ":" + record);
            }
        }
        StringJoiner section = object();
        byModel.forEach((model, records) -> section.add(Text.json(model.name()) + ":" + records));
        return section;
    }

    private static StringJoiner object() {
        return new StringJoiner(",", "{", "}");
    }
}
