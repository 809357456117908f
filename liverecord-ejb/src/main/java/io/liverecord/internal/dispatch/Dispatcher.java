package io.liverecord.internal.dispatch;

import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.deploy.Deployment;
import io.liverecord.internal.log.LogStore;
import io.liverecord.internal.sync.LogSignals;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.inject.Inject;
import java.lang.System.Logger.Level;

/** Runs the engine for as long as the application is deployed. */
@Singleton(name = "LiveRecordDispatcher")
@Startup
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class Dispatcher {
    private static final System.Logger LOG = System.getLogger(Dispatcher.class.getName());

    @Inject
    private Deployment deployment;

    @Inject
    private LogStore store;

    @Inject
    private LogSignals signals;

    @Inject
    private RunningEngine running;

    @Resource(lookup = "java:comp/DefaultManagedThreadFactory")
    private ManagedThreadFactory threads;

    private Workers workers;
    private AutoCloseable listening;

    @PostConstruct
    void start() {
        Catalog catalog = deployment.catalog();
        Alarm alarm = new Alarm();
        Engine engine = new Engine(catalog, store, signals, alarm);
        // The first round finds the head of the log, before any socket can open and miss a signal.
        engine.cycle(true);
        listening = store.listen(alarm::ringForLog);
        workers = new Workers(engine, alarm, store, catalog.settings());
        workers.start(threads);
        running.set(engine, workers);
    }

    @PreDestroy
    void stop() {
        workers.close();
        try {
            listening.close();
        } catch (Exception failure) {
            LOG.log(Level.WARNING, "Listening to the log did not end cleanly", failure);
        }
    }
}
