package io.liverecord.internal.log;

import io.liverecord.internal.capture.LogSink;
import io.liverecord.internal.deploy.Deployment;
import io.liverecord.internal.persistence.PersistenceUnitChoice;
import io.liverecord.internal.persistence.Transactions;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Produces;
import java.time.Clock;
import javax.naming.InitialContext;
import javax.naming.NamingException;

/** Wires the log to the container. */
@ApplicationScoped
public class LogBeans {
    @Produces
    @ApplicationScoped
    @SuppressWarnings("BanJNDI") // The name is a constant.
    LogStore store(PersistenceUnitChoice unit, Transactions transactions, Deployment deployment, LocalCommits commits)
            throws NamingException {
        // Payara may skip @Resource on a bean that is first created inside a library's @Singleton.
        ManagedThreadFactory threads = InitialContext.doLookup("java:comp/DefaultManagedThreadFactory");
        return new SqlLogStore(
                unit.factory(), transactions, deployment.catalog().settings(), commits, threads, Clock.systemUTC());
    }

    @Produces
    @ApplicationScoped
    static LogSink sink(Transactions transactions) {
        return new LogWriter(transactions);
    }
}
