package io.liverecord.internal.log;

import io.liverecord.internal.capture.LogSink;
import io.liverecord.internal.deploy.Deployment;
import io.liverecord.internal.persistence.PersistenceUnitChoice;
import io.liverecord.internal.persistence.Transactions;
import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Produces;
import java.time.Clock;

/** Wires the log to the container. */
@ApplicationScoped
public class LogBeans {
    @Resource
    private ManagedThreadFactory threads;

    @Produces
    @ApplicationScoped
    LogStore store(PersistenceUnitChoice unit, Transactions transactions, Deployment deployment, LocalCommits commits) {
        return new SqlLogStore(
                unit.factory(), transactions, deployment.catalog().settings(), commits, threads, Clock.systemUTC());
    }

    @Produces
    @ApplicationScoped
    static LogSink sink(Transactions transactions) {
        return new LogWriter(transactions);
    }
}
