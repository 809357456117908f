package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.sync.Op;
import io.liverecord.internal.sync.Splice;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One session's window on a group's members, with the records that it includes. */
final class QuerySubscription extends ClientSubscription {
    private static final int UNTOLD = -1;

    final QueryGroup group;
    final VisibleRows members;
    final Includes includes;

    private final Registry registry;
    /** The window whose records are in use. */
    private List<Key> held;
    /** The window as the client has it. It differs from the held one only until the query first advances. */
    private List<Key> told;

    private int toldCount;
    private @Nullable ChangedRows missed;
    private List<Key> next = List.of();
    private @Nullable Splice step;

    QuerySubscription(Registry registry, Session session, LoadResult found, QueryGroup group, VisibleRows members, ChangedRows missed) {
        super(session, found.opening().sid(), found.opening().request());
        this.registry = registry;
        this.group = group;
        this.members = members;
        this.includes = found.includes();
        this.missed = missed;
        this.held = found.keys();
        QuerySubscription replaced = session.bySid().get(sid()) instanceof QuerySubscription query ? query : null;
        this.told =
                replaced == null ? found.opening().members().stream().distinct().toList() : replaced.told;
        this.toldCount = replaced == null ? UNTOLD : replaced.toldCount;
        held.forEach(this::use);
        includes.forEachShown(this::use);
    }

    boolean hasInWindow(Key key) {
        return held.contains(key);
    }

    /** Works out the next window. @return the keys whose rows it needs for that */
    List<Key> plan(SnapshotView view) {
        next = members.window(request().window(), group.ranking, view.rows());
        step = Splice.between(held, next);
        return includes.isEmpty()
                ? step.entered().stream()
                        .filter(key -> !session.replica().has(key))
                        .toList()
                : step.entered();
    }

    /** Moves to the planned window. @return what its includes must follow */
    IncludeWalk.Start advance(ChangedRows changed, SnapshotView view) {
        Splice moved = Objects.requireNonNull(step);
        moved.entered().forEach(this::use);
        moved.left().forEach(this::stopUsing);
        Splice news = missed == null ? moved : Splice.between(told, next);
        news.ops(sid()).forEach(session::emit);
        if (members.count() != toldCount) {
            toldCount = members.count();
            session.emit(new Op.Count(sid(), toldCount));
        }
        List<Row> entered = includes.isEmpty()
                ? List.of()
                : moved.entered().stream().map(view.rows()::get).toList();
        ChangedRows since = missed == null ? changed : missed;
        held = next;
        told = next;
        step = null;
        missed = null;
        return new IncludeWalk.Start(includes, session.audience(), new Delta(entered, moved.left()), since, delta -> {
            delta.entered().forEach(row -> use(row.key()));
            delta.left().forEach(this::stopUsing);
        });
    }

    @Override
    void close() {
        held.forEach(this::stopUsing);
        includes.forEachShown(this::stopUsing);
        registry.leave(this);
    }

    private void use(Key key) {
        if (session.replica().use(key)) {
            registry.fillLater(session, key);
        }
    }

    private void stopUsing(Key key) {
        session.replica().stopUsing(key);
    }
}
