package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Audience;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Suspends the sessions that a round cannot bring up to date by itself, until a loader has read all that they have. */
public final class Reloads {
    private final Registry registry;
    private final Consumer<Session> suspendAndRefresh;

    public Reloads(Registry registry, Consumer<Session> suspendAndRefresh) {
        this.registry = registry;
        this.suspendAndRefresh = suspendAndRefresh;
    }

    /** For when all that an audience was told about these root models may be out of date. */
    public void reload(Audience audience, Set<Model> roots) {
        for (Session session : registry.sessionsOf(audience)) {
            if (!Collections.disjoint(session.rootModels(), roots)) {
                session.queries()
                        .filter(query ->
                                !Collections.disjoint(query.group.id.selection().rootModels(), roots))
                        .forEach(query -> registry.retire(query.group, query.visibleRows));
                reload(session);
            }
        }
    }

    /** For when the rows that match a group's filter may be others than it knows. */
    void reload(FilterGroup group) {
        List<Session> sessions = group.sessions().toList();
        if (group instanceof QueryGroup queries) {
            List.copyOf(queries.audiences.values()).forEach(rows -> registry.retire(queries, rows));
        }
        sessions.forEach(this::reload);
    }

    void reload(Session session) {
        suspendAndRefresh.accept(session);
    }
}
