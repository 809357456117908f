package io.liverecord.it.app.log;

import io.liverecord.LiveRecordPublisher;
import io.liverecord.RecordsChanged;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.TransactionPhase;
import jakarta.inject.Inject;
import jakarta.interceptor.Interceptor;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** An application's observer. */
@ApplicationScoped
public class LogEvents {
    /** An item whose changes make the observer publish in turn. */
    public static final long ECHOED = 777;

    private final Queue<RecordsChanged.Change> changes = new ConcurrentLinkedQueue<>();

    @Inject
    private LiveRecordPublisher publisher;

    List<String> of(long id) {
        return changes.stream()
                .filter(change -> Long.valueOf(id).equals(change.id()))
                .map(change -> change.kind().name())
                .toList();
    }

    void observe(@Observes(during = TransactionPhase.AFTER_SUCCESS) RecordsChanged event) {
        event.changes().stream()
                .filter(change -> change.model() == LogItem.class)
                .forEach(changes::add);
    }

    /** Comes first, so that a failure here keeps the event from being noted. */
    void echo(
            @Observes(during = TransactionPhase.AFTER_SUCCESS) @Priority(Interceptor.Priority.APPLICATION)
                    RecordsChanged event,
            LogUnit unit) {
        unit.requireInjected();
        if (event.changes().stream()
                .anyMatch(change ->
                        change.model() == LogItem.class && Long.valueOf(ECHOED).equals(change.id()))) {
            publisher.changed(LogItem.class, List.of(ECHOED + 1));
        }
    }
}
