package io.liverecord.internal.log;

import io.liverecord.internal.capture.Journal;
import jakarta.annotation.PostConstruct;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.inject.Inject;
import java.util.List;

/** Uses the log and capture once, so that whatever is wrong with them fails the deployment and not the first write. */
@Singleton(name = "LiveRecordLogStartup")
@Startup
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class LogStartup {
    @Inject
    private LogStore store;

    @Inject
    private Journal journal;

    @PostConstruct
    void open() {
        store.read(Snapshot::head);
        journal.addAll(List.of());
    }
}
