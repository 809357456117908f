package io.liverecord.internal.inspect;

import io.liverecord.Viewer;
import io.liverecord.internal.Refusal;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.dispatch.Engine;
import io.liverecord.internal.load.SlowQueries;
import io.liverecord.internal.log.LogStore;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.subscription.Session;
import io.liverecord.internal.subscription.SessionReport;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Answers an operator's questions about this node. It names attributes, and never shows their values. */
public final class Inspector {
    public static final int MOST_SESSIONS = 200;

    private static final int PATIENCE_SECONDS = 10;

    private final Catalog catalog;
    private final Engine engine;
    private final LogStore store;

    public Inspector(Catalog catalog, Engine engine, LogStore store) {
        this.catalog = catalog;
        this.engine = engine;
        this.store = store;
    }

    /** The oldest ones of this tenant, or with null of all. */
    public List<SessionReport> sessions(@Nullable String tenant) {
        return report(
                session -> tenant == null
                        || tenant.equals(session.audience().viewer().tenant()),
                null);
    }

    /** The slowest first. */
    public List<SlowQueries.Entry> slowQueries() {
        return engine.loader().slowQueries().list();
    }

    /** What the viewer may see of the record, and why each of their clients has it or not, in sentences. */
    public List<String> explain(Viewer viewer, Key key) {
        List<SessionReport> sessions = report(
                session -> Objects.equals(session.audience().viewer().name(), viewer.name())
                        && Objects.equals(session.audience().viewer().tenant(), viewer.tenant()),
                key);
        return store.read(snapshot -> {
            snapshot.switchTo(viewer.tenant());
            return new Diagnosis(catalog.policies(), engine.views().forLoad(snapshot), key).explain(viewer, sessions);
        });
    }

    private List<SessionReport> report(Predicate<Session> wanted, @Nullable Key key) {
        try {
            return engine.inspect(sessions -> sessions.stream()
                            .filter(wanted)
                            .limit(MOST_SESSIONS)
                            .map(session -> SessionReport.of(session, key))
                            .toList())
                    .get(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException | ExecutionException | TimeoutException unanswered) {
            if (unanswered instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
            throw new Refusal(Refusal.Code.SERVER_ERROR, "The dispatcher does not answer. Take a thread dump.");
        }
    }
}
