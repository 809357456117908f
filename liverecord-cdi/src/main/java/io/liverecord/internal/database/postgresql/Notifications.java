package io.liverecord.internal.database.postgresql;

import io.liverecord.internal.config.Setting;
import io.liverecord.internal.database.Drivers;
import io.liverecord.internal.persistence.Jdbc;
import jakarta.persistence.EntityManagerFactory;
import java.lang.System.Logger.Level;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntPredicate;

/** Holds one connection that listens for other nodes' numbering. Only speed depends on it: the poll finds the same. */
final class Notifications {
    private static final System.Logger LOG = System.getLogger(Notifications.class.getName());
    private static final int WAIT_MILLIS = 200;
    private static final int RETRY_MILLIS = 1_000;
    private static final int STOP_MILLIS = 5_000;
    private static final int PING_TIMEOUT_SECONDS = 5;
    private static final long PING_NANOS = TimeUnit.SECONDS.toNanos(20);

    private final EntityManagerFactory factory;
    private final Consumer<Connection> evict;
    private final IntPredicate isOwn;
    private final ThreadFactory threadFactory;
    private final Runnable wake;
    private final CountDownLatch stopped = new CountDownLatch(1);
    private final List<Thread> threads = new ArrayList<>();
    private volatile boolean failing;

    Notifications(
            EntityManagerFactory factory,
            Consumer<Connection> evict,
            IntPredicate isOwn,
            ThreadFactory threadFactory,
            Runnable wake) {
        this.factory = factory;
        this.evict = evict;
        this.isOwn = isOwn;
        this.threadFactory = threadFactory;
        this.wake = wake;
    }

    /** Each attempt has a thread of its own, because Open Liberty ties a connection to its thread even after close. */
    synchronized void start() {
        if (isRunning()) {
            threads.removeIf(thread -> !thread.isAlive());
            Thread thread = threadFactory.newThread(this::attempt);
            thread.setName("liverecord-listen");
            threads.add(thread);
            thread.start();
        }
    }

    void stop() throws InterruptedException {
        List<Thread> running;
        synchronized (this) {
            stopped.countDown();
            running = List.copyOf(threads);
        }
        for (Thread thread : running) {
            thread.join(STOP_MILLIS);
            thread.interrupt();
        }
    }

    private boolean isRunning() {
        return stopped.getCount() > 0 && !Thread.currentThread().isInterrupted();
    }

    private void attempt() {
        try (Connection connection = Jdbc.connect(factory)) {
            listenOrEvict(connection);
        } catch (SQLException | ReflectiveOperationException | RuntimeException failure) {
            LOG.log(
                    failing || !isRunning() ? Level.DEBUG : Level.WARNING,
                    "LISTEN failed. Until it is back, other nodes' changes arrive with the poll.",
                    failure);
            failing = true;
            retry();
        }
    }

    private void retry() {
        try {
            if (!stopped.await(RETRY_MILLIS, TimeUnit.MILLISECONDS)) {
                start();
            }
        } catch (InterruptedException shutdown) {
            Thread.currentThread().interrupt();
        }
    }

    private void listenOrEvict(Connection connection) throws SQLException, ReflectiveOperationException {
        try {
            connection.setAutoCommit(true);
            Class<?> driver = Drivers.type(connection, "org.postgresql.PGConnection");
            if (driver == null) {
                LOG.log(
                        Level.INFO,
                        "The data source does not give access to the PostgreSQL driver, so other nodes'' changes arrive"
                                + " every {0}.",
                        Setting.LOG_POLL_INTERVAL.key());
                return;
            }
            execute(connection, "LISTEN " + PostgresDatabase.CHANNEL);
            failing = false;
            wake.run();
            receive(connection, driver);
            execute(connection, "UNLISTEN " + PostgresDatabase.CHANNEL);
        } catch (SQLException | ReflectiveOperationException | RuntimeException failure) {
            evict.accept(connection);
            throw failure;
        }
    }

    private void receive(Connection connection, Class<?> driver) throws SQLException, ReflectiveOperationException {
        Object source = connection.unwrap(driver);
        Method await = driver.getMethod("getNotifications", int.class);
        Method sender = await.getReturnType().getComponentType().getMethod("getPID");
        long pinged = System.nanoTime();
        while (isRunning()) {
            if (await.invoke(source, WAIT_MILLIS) instanceof Object[] notifications) {
                for (Object notification : notifications) {
                    if (!isOwn.test((Integer) sender.invoke(notification))) {
                        wake.run();
                    }
                }
            }
            // A connection that a firewall or a failover has dropped stays silent until it is used.
            if (System.nanoTime() - pinged > PING_NANOS) {
                if (!connection.isValid(PING_TIMEOUT_SECONDS)) {
                    throw new SQLException("The listening connection no longer answers.");
                }
                pinged = System.nanoTime();
            }
        }
    }

    private static void execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }
}
