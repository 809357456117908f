package io.liverecord.internal.push;

import io.liverecord.internal.beans.ApplicationBeans;
import io.liverecord.internal.deploy.Deployment;
import io.liverecord.internal.feed.ModelFeeds;
import io.liverecord.internal.feed.Reports;
import io.liverecord.internal.persistence.Transactions;
import io.liverecord.internal.sync.LogSignals;
import io.liverecord.spi.PushAdapter;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.DependsOn;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;

/** Runs the application's push adapters. By asking for the reports, it also has a wrong one fail the deployment. */
@Singleton(name = "LiveRecordPush")
@Startup
@DependsOn("LiveRecordDispatcher")
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class PushStartup {
    private final List<CourierThread> running = new ArrayList<>();

    @Inject
    private ApplicationBeans application;

    @Inject
    private BeanManager manager;

    @Inject
    private AdapterCalls calls;

    @Inject
    private Deployment deployment;

    @Inject
    private Reports reports;

    @Inject
    private ModelFeeds feeds;

    @Inject
    private LogSignals signals;

    @Inject
    private Transactions transactions;

    @Resource(lookup = "java:comp/DefaultManagedThreadFactory")
    private ManagedThreadFactory threads;

    @PostConstruct
    void start() {
        List<String> names = new ArrayList<>();
        for (Bean<?> bean : application.ofType(manager, PushAdapter.class)) {
            String name = bean.getBeanClass().getName();
            if (names.contains(name)) {
                stop();
                throw new IllegalStateException(name + " produces two push adapters. Nodes know an adapter by its"
                        + " class, so give each a class of its own.");
            }
            names.add(name);
            Lease lease = new Lease(transactions::commit, name, System::nanoTime);
            Courier courier = new Courier(
                    name,
                    new InRequest(calls, application.reference(manager, bean, PushAdapter.class)),
                    lease,
                    deployment.catalog(),
                    reports,
                    feeds);
            signals.listen(courier::hear);
            running.add(new CourierThread(courier, threads));
        }
    }

    @PreDestroy
    void stop() {
        running.forEach(CourierThread::close);
    }

    private record InRequest(AdapterCalls calls, PushAdapter adapter) implements PushAdapter {
        @Override
        public void select(Selection selection) throws Exception {
            calls.select(adapter, selection);
        }

        @Override
        public void push(String destination, String json) throws Exception {
            calls.push(adapter, destination, json);
        }
    }
}
