package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.sync.Op;
import io.liverecord.internal.sync.Request;
import io.liverecord.internal.sync.Splice;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One session's window on a group's visible rows, with the records that it includes. */
final class QuerySubscription extends ClientSubscription {
    private static final int LEAST_EXTRA_RESERVE = 100;
    private static final int MOST_EXTRA_RESERVE = 10_000;

    final QueryGroup group;
    final VisibleRows visibleRows;
    final RowDemand demand;
    final Includes includes;
    private final Registry registry;
    private int extraReserve;
    /** The window whose records are in use. */
    private List<Key> held;
    /** The window as the client has it. It differs from the held one only until the query first advances. */
    private List<Key> told;

    private Op.@Nullable Count toldCount;
    private @Nullable ChangedRows missed;
    private VisibleRows.@Nullable Page next;
    private @Nullable Splice step;

    QuerySubscription(
            Registry registry,
            Session session,
            LoadResult result,
            QueryGroup group,
            VisibleRows visibleRows,
            ChangedRows missed) {
        super(session, result.opening().sid(), result.opening().request());
        this.registry = registry;
        this.group = group;
        this.visibleRows = visibleRows;
        this.demand = result.demand();
        this.includes = result.includes();
        this.extraReserve = result.opening().extraReserve();
        this.missed = missed;
        this.held = result.keys();
        QuerySubscription replaced = session.bySid().get(sid()) instanceof QuerySubscription query ? query : null;
        this.told = replaced == null
                ? result.opening().members().stream().distinct().toList()
                : replaced.told;
        this.toldCount = replaced == null ? null : replaced.toldCount;
        held.forEach(this::use);
        includes.forEachShown(this::use);
    }

    boolean hasInWindow(Key key) {
        return held.contains(key);
    }

    /** The count that the client was last sent. */
    Op.@Nullable Count count() {
        return toldCount;
    }

    @Override
    int extraReserve() {
        return extraReserve;
    }

    /** Each time that a loader has to refill it, it keeps more rows in reserve, so that this happens less often. */
    void growReserve() {
        extraReserve = Math.min(MOST_EXTRA_RESERVE, Math.max(LEAST_EXTRA_RESERVE, 4 * extraReserve));
    }

    /** Prepares the move to this page. @return the keys whose rows it needs for that */
    List<Key> plan(VisibleRows.Page page) {
        next = page;
        step = Splice.between(held, page.keys());
        return includes.isEmpty()
                ? step.entered().stream()
                        .filter(key -> !session.replica().has(key))
                        .toList()
                : step.entered();
    }

    /** Moves to the planned page. @return what its includes must follow */
    IncludeWalk.Start advance(ChangedRows changed, SnapshotView view) {
        VisibleRows.Page page = Objects.requireNonNull(next);
        Splice moved = Objects.requireNonNull(step);
        moved.entered().forEach(this::use);
        moved.left().forEach(this::stopUsing);
        Splice news = missed == null ? moved : Splice.between(told, page.keys());
        news.ops(sid()).forEach(session::emit);
        Op.Count count = new Op.Count(sid(), page.count(), page.countIsExact());
        if (request().countLimit() != Request.NO_COUNT && !count.equals(toldCount)) {
            toldCount = count;
            session.emit(count);
        }
        List<Row> entered = includes.isEmpty()
                ? List.of()
                : moved.entered().stream().map(view.rows()::get).toList();
        ChangedRows since = missed == null ? changed : missed;
        held = page.keys();
        told = held;
        next = null;
        step = null;
        missed = null;
        return new IncludeWalk.Start(includes, session.audience(), new Delta(entered, moved.left()), since, delta -> {
            delta.entered().forEach(row -> use(row.key()));
            delta.left().forEach(this::stopUsing);
        });
    }

    /** For a session that is suspended in the round that this joined in. Its snapshot must not be kept. */
    void forgetMissed() {
        missed = null;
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
