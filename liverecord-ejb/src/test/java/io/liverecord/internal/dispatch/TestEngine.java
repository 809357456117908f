package io.liverecord.internal.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.log.LogStore;
import io.liverecord.internal.log.TestLog;
import io.liverecord.internal.sync.LogSignals;
import io.liverecord.internal.viewer.Caller;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The production engine without its threads: the test decides when the dispatcher and the loaders run. */
public final class TestEngine {
    /** So that what a test sees does not depend on how busy the machine is. */
    public static final Duration NEVER = Duration.ofDays(1);

    private final TestLog log;
    private final LogSignals signals = new LogSignals();
    private final Engine engine;
    private final List<TestClient> clients = new ArrayList<>();

    public TestEngine(TestLog log) {
        this(log, log.store());
    }

    /** @param store the log's store, perhaps wrapped to provoke a fault */
    public TestEngine(TestLog log, LogStore store) {
        this(log, store, NEVER);
    }

    /** @param slow from how long on a round leaves work to the loaders. With zero it leaves them all that it can */
    public TestEngine(TestLog log, LogStore store, Duration slow) {
        this.log = log;
        this.engine = new Engine(log.catalog(), store, signals, new Alarm(), slow);
        assertThat(engine.cycle(true).failed()).isFalse();
    }

    public Engine engine() {
        return engine;
    }

    /** How many keys the queries keep. */
    public int keptKeys() {
        return engine.candidateCount();
    }

    public LogSignals signals() {
        return signals;
    }

    /** @param name null for an anonymous viewer */
    public Caller viewer(String name, String... roles) {
        return new Caller(name, Set.of(roles), log.catalog().declaredRoles());
    }

    /** A client that has said hello. Nothing happens until the engine runs. */
    public TestClient connect(String name, String... roles) {
        TestClient client = new TestClient(log.catalog().models());
        client.connect(this, viewer(name, roles));
        return client;
    }

    /** One cycle of the dispatcher. */
    public Engine.Outcome cycle() {
        Engine.Outcome outcome = engine.cycle(true);
        clients.forEach(TestClient::deliver);
        return outcome;
    }

    /** One turn of a loader. @return false if no load was waiting */
    public boolean turn() {
        boolean taken = engine.loader().takeTurn();
        clients.forEach(TestClient::deliver);
        return taken;
    }

    /** Runs until nothing is left to do, but for loads that wait for a paused client. */
    public void settle() {
        long deadline = System.nanoTime() + Duration.ofSeconds(60).toNanos();
        for (boolean busy = true; busy; ) {
            assertThat(System.nanoTime() - deadline).as("the engine settles").isNegative();
            Engine.Outcome outcome = cycle();
            busy = outcome.wantsRetry();
            for (TestClient client : clients) {
                busy |= client.takeSpoke();
            }
            while (turn()) {
                busy = true;
            }
            boolean waitsForClient = clients.stream().anyMatch(TestClient::isPaused);
            busy |= engine.status().loads() > 0 && !waitsForClient;
        }
    }

    /** Runs the change and settles. @return the SQL that the engine ran for it */
    public List<String> statementsFor(Runnable change) {
        change.run();
        log.pool().takeStatements();
        settle();
        return log.pool().takeStatements();
    }

    void add(TestClient client) {
        clients.add(client);
    }

    void remove(TestClient client) {
        clients.remove(client);
    }
}
