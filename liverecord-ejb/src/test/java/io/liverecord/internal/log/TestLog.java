package io.liverecord.internal.log;

import io.liverecord.LiveRecordPublisher;
import io.liverecord.RecordPolicy;
import io.liverecord.RecordsChanged;
import io.liverecord.internal.capture.Capture;
import io.liverecord.internal.capture.CapturedModels;
import io.liverecord.internal.capture.Journal;
import io.liverecord.internal.capture.OrmCapture;
import io.liverecord.internal.capture.Recorder;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.deploy.Tenancy;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.policy.Policies;
import io.liverecord.internal.publish.Publisher;
import io.liverecord.internal.stream.Broadcasts;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * One node without a container: the production listener, capture and store, on resource-local transactions, with the
 * provider's shared cache on.
 */
public final class TestLog implements AutoCloseable {
    private final Builder unit;
    private final String url;
    private final TestPool pool;
    private final LocalCommits commits = new LocalCommits();
    private final Queue<RecordsChanged> events = new ConcurrentLinkedQueue<>();
    private EntityManagerFactory factory;
    private LocalTransactions transactions;
    private Catalog catalog;
    private Recorder recorder;
    private LiveRecordPublisher publisher;
    private LogStore store;
    private volatile String caller;

    /** What to deploy. */
    public static final class Builder {
        final Stack stack;
        final List<Class<?>> classes;
        final Map<String, Object> properties = new HashMap<>();
        List<String> mappingFiles = List.of("META-INF/liverecord-orm.xml");
        boolean generatesSchema = true;
        private Settings settings = Settings.defaults();
        private List<RecordPolicy<?>> policies = List.of();
        private Set<String> roles = Set.of();

        private Builder(Stack stack, List<Class<?>> classes) {
            this.stack = stack;
            this.classes = classes;
        }

        public Builder settings(Map<String, String> given) {
            settings = Settings.of(given);
            return this;
        }

        public Builder policies(RecordPolicy<?>... all) {
            policies = List.of(all);
            return this;
        }

        public Builder roles(String... declared) {
            roles = Set.of(declared);
            return this;
        }

        public Builder property(String name, Object value) {
            properties.put(name, value);
            return this;
        }

        Builder mappingFiles(String... names) {
            mappingFiles = List.of(names);
            return this;
        }

        Builder withoutSchemaGeneration() {
            generatesSchema = false;
            return this;
        }

        public TestLog open() {
            return open(stack.newDatabase());
        }

        public TestLog open(String url) {
            TestLog log = new TestLog(this, url);
            try {
                log.start();
                return log;
            } catch (RuntimeException failure) {
                log.close();
                throw failure;
            }
        }
    }

    private TestLog(Builder unit, String url) {
        this.unit = unit;
        this.url = url;
        this.pool = new TestPool(url);
    }

    public static Builder on(Stack stack, Class<?>... classes) {
        return new Builder(stack, List.of(classes));
    }

    /** A second node on the same database. */
    public TestLog anotherNode() {
        return unit.open(url);
    }

    public Stack stack() {
        return unit.stack;
    }

    public LogStore store() {
        return store;
    }

    public Catalog catalog() {
        return catalog;
    }

    public EntityManagerFactory factory() {
        return factory;
    }

    /** Cannot broadcast, which takes CDI. Add such a note to the {@link #journal}. */
    public LiveRecordPublisher publisher() {
        return publisher;
    }

    public Journal journal() {
        return recorder;
    }

    /** What the deployment would warn of. */
    public List<String> warnings() {
        return DeploymentWarnings.find(factory, transactions, catalog, recorder.captured());
    }

    public TestPool pool() {
        return pool;
    }

    public String url() {
        return url;
    }

    /** The events fired so far, for a test to drain. */
    public Queue<RecordsChanged> events() {
        return events;
    }

    /** Sets who the caller of every later transaction is. */
    public void signIn(String name) {
        caller = name;
    }

    public LocalTransactions.Transaction begin() {
        return transactions.begin();
    }

    /** Commits the work, and logs it. */
    public void write(Consumer<EntityManager> work) {
        try (LocalTransactions.Transaction transaction = begin()) {
            transaction.run(work).commit();
        }
    }

    public <T> T compute(Function<EntityManager, T> work) {
        return transactions.commit(work);
    }

    public <T> T persist(T entity) {
        write(manager -> manager.persist(entity));
        return entity;
    }

    /** Runs SQL as another program would, past JPA and the log. */
    public void sql(String sql) {
        try (Connection connection = pool.connect();
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        } catch (SQLException failure) {
            throw new IllegalStateException(failure);
        }
    }

    /** The same log on a node whose clock is this far ahead: {@code storeAfter(Duration.ofDays(2)).prune()}. */
    public LogStore storeAfter(Duration offset) {
        return new SqlLogStore(
                factory, transactions, unit.settings, commits, Thread::new, Clock.offset(Clock.systemUTC(), offset));
    }

    @Override
    public void close() {
        try (pool) {
            if (factory != null) {
                factory.close();
            }
        } catch (SQLException failure) {
            throw new IllegalStateException(failure);
        }
    }

    private void start() {
        Recorder lazy = TestPool.proxy(Recorder.class, (self, method, arguments) -> method.invoke(recorder, arguments));
        factory = TestUnit.start(unit, pool.dataSource(), lazy);
        transactions = new LocalTransactions(factory);
        Tenancy.requireSharedTables(factory.getMetamodel());
        Models models = Models.of(factory.getMetamodel(), unit.settings);
        catalog = new Catalog(unit.settings, models, Policies.of(models, unit.policies), unit.roles);
        CapturedModels captured = new CapturedModels(models, catalog.policies()::isCaptured);
        recorder = new Capture(
                captured, unit.settings, transactions, transactions, new LogWriter(transactions), new Capture.Host() {
                    @Override
                    public String caller() {
                        return caller;
                    }

                    @Override
                    public void committed(RecordsChanged event) {
                        events.add(event);
                        commits.changed(event);
                    }
                });
        OrmCapture.of(captured).listen(factory, recorder);
        publisher = new Publisher(captured, recorder, new Broadcasts(), catalog.tenants(), () -> null);
        store = storeAfter(Duration.ZERO);
    }
}
