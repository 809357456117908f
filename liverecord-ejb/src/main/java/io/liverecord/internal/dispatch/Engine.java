package io.liverecord.internal.dispatch;

import io.liverecord.Viewer;
import io.liverecord.internal.Redacted;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.load.LoadContext;
import io.liverecord.internal.load.LoadCoordinator;
import io.liverecord.internal.load.Loader;
import io.liverecord.internal.log.LogEntry;
import io.liverecord.internal.log.LogStore;
import io.liverecord.internal.log.ReadFailure;
import io.liverecord.internal.reading.SnapshotViews;
import io.liverecord.internal.rights.RightsTracker;
import io.liverecord.internal.subscription.Registry;
import io.liverecord.internal.subscription.RoundLimits;
import io.liverecord.internal.subscription.Session;
import io.liverecord.internal.sync.LogSignals;
import io.liverecord.internal.sync.Op;
import io.liverecord.internal.sync.Receiver;
import io.liverecord.internal.sync.SyncEngine;
import io.liverecord.internal.sync.SyncSession;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The whole sync engine, without threads: one thread calls {@link #cycle}, and any number take the loader's turns. */
public final class Engine implements SyncEngine {
    /**
     * What a cycle did, and what it leaves to do.
     *
     * @param receivers how many clients it sent something
     */
    public record Outcome(int changes, int receivers, boolean failed, boolean wantsRetry) {}

    private static final System.Logger LOG = System.getLogger(Engine.class.getName());
    private static final int MOST_STRIKES = 3;

    /** A round leaves work that would take longer than this to the loaders, whose turns last about as long. */
    private static final Duration SLOW = Duration.ofMillis(100);

    /** How long every client waits while the dispatcher looks for more unreadable rows than one. */
    private static final Duration SEARCH_TIME = Duration.ofMillis(200);

    private final Catalog catalog;
    private final LogStore store;
    private final LogSignals signals;
    private final Alarm alarm;
    private final SnapshotViews views;
    private final Loader loader;
    private final Queue<Consumer<ClientsByTenant>> commands = new ConcurrentLinkedQueue<>();
    private final long cursorLifeNanos;
    private final RoundLimits limits;

    private ClientsByTenant clients;
    private LogTail tail = LogTail.UNREAD;
    private long cursorsRenewedAt = System.nanoTime();
    private final Numbering numbering;

    /** Why the last round failed, if it did. */
    private ReadFailure.@Nullable Kind failure;

    private boolean hasWarned;
    /** Whether there is work for a round that no change or load will ring for. */
    private boolean wantsRound;
    /** Failed rounds in a row that were not the database being away. */
    private int strikes;

    private volatile Status status = Status.STARTING;

    public Engine(Catalog catalog, LogStore store, LogSignals signals, Alarm alarm) {
        this(catalog, store, signals, alarm, SLOW);
    }

    Engine(Catalog catalog, LogStore store, LogSignals signals, Alarm alarm, Duration slow) {
        this.limits = new RoundLimits(catalog.settings().number(Setting.CHANGES_PER_ROUND), slow.toNanos());
        this.catalog = catalog;
        this.store = store;
        this.numbering = new Numbering(store);
        this.signals = signals;
        this.alarm = alarm;
        this.views = new SnapshotViews(catalog.models(), catalog.policies(), catalog.settings(), store);
        this.loader = new Loader(store, views, catalog.settings(), slow, alarm::ringForWork, alarm::ringForLog);
        this.cursorLifeNanos =
                catalog.settings().duration(Setting.LOG_RETENTION).dividedBy(4).toNanos();
        this.clients = new ClientsByTenant(catalog.tenants(), this::newClients);
    }

    @Override
    public SyncSession connect(Viewer viewer, Receiver receiver) {
        return new Client(viewer, receiver, command -> {
            commands.add(all -> command.accept(all.of(viewer)));
            alarm.ringForWork();
        });
    }

    public Loader loader() {
        return loader;
    }

    public SnapshotViews views() {
        return views;
    }

    /** Has the dispatcher's thread look at the sessions, which no other thread may. */
    public <T> CompletableFuture<T> inspect(Function<Collection<Session>, T> look) {
        CompletableFuture<T> answer = new CompletableFuture<>();
        commands.add(all -> answer.complete(look.apply(
                all.all().stream().flatMap(each -> each.sessions().stream()).toList())));
        alarm.ringForWork();
        return answer;
    }

    /** How many keys the queries keep. For the dispatcher's thread. */
    int candidateCount() {
        return clients.sum(each -> each.registry.candidateCount());
    }

    /** As of the last cycle. Any thread may ask. */
    public Status status() {
        return status;
    }

    /**
     * Runs a round, if anything calls for one, and the clients' commands. Never throws.
     *
     * @param logMayHaveMoved whether to number and read the log in any case
     */
    public Outcome cycle(boolean logMayHaveMoved) {
        long began = System.nanoTime();
        boolean readsLog = logMayHaveMoved || failure != null || numbering.hasFailed() || !tail.isStarted();
        List<LogEntry> entries = List.of();
        int receivers = 0;
        try {
            // After the round, so that a new subscription is not told of what was committed before it was asked for.
            int commandsDue = commands.size();
            if (failure == null) {
                views.unreadable().retry();
            }
            if (clients.sum(each -> each.loads.collect() ? 1 : 0) > 0
                    || readsLog
                    || wantsRound
                    || views.unreadable().hasNews()) {
                entries = round(readsLog);
                loader.noteHandled(tail.cursor().position());
            }
            for (int i = 0; i < commandsDue && tail.isStarted(); i++) {
                commands.remove().accept(clients);
            }
            receivers = commit(entries);
            clients.dropEmpty();
        } catch (RuntimeException | Error bug) {
            LOG.log(Level.ERROR, "The dispatcher failed, and its clients resume", Redacted.of(bug));
            startOver();
        }
        signals.fireCycleEnd();
        status = status.after(
                began, readsLog, failure, numbering.isStuck(), tail.cursor().position(), clients);
        boolean failed = failure != null || numbering.hasFailed();
        boolean wantsRetry = failed
                || wantsRound
                || clients.all().stream().anyMatch(each -> each.loads.awaitsRetry())
                || views.unreadable().awaitsRetry()
                || views.unreadable().hasNews();
        return new Outcome(entries.size(), receivers, failed, wantsRetry);
    }

    /** @return the changes that it routed */
    private List<LogEntry> round(boolean numbers) {
        if (numbers) {
            numbering.run();
        }
        LogTail before = tail;
        Round round = new Round(catalog, views, clients, signals, tail, strikes < MOST_STRIKES, limits);
        try {
            tail = store.read(round::run);
        } catch (RuntimeException | Error thrown) {
            recover(round, thrown);
            return List.of();
        }
        if (hasWarned) {
            LOG.log(Level.INFO, "The update log can be read again");
        }
        if (numbers) {
            numbering.judge(before, tail);
        }
        hasWarned = false;
        failure = null;
        strikes = 0;
        if (tail.lost()) {
            startOverAfterLoss();
        }
        wantsRound = clients.all().stream().anyMatch(each -> each.rights.wantsRound());
        if (!before.isStarted() || !tail.early().isEmpty()) {
            alarm.ringForLog();
        } else if (round.leftLoadsWaiting() || wantsRound) {
            alarm.ringForWork();
        }
        return tail.changes();
    }

    private void recover(Round round, Throwable thrown) {
        ReadFailure.Kind kind = ReadFailure.kindOf(thrown);
        boolean isExplained = views.unreadable().learnFrom(thrown, round.view(), SEARCH_TIME);
        if (!isExplained && (!hasWarned || (!kind.isPassing() && strikes < MOST_STRIKES))) {
            hasWarned = true;
            LOG.log(Level.WARNING, "A round failed; changes wait until one succeeds", Redacted.of(thrown));
        }
        failure = kind;
        // A statement that ran out of time would do so again, so its work goes to the loaders at once.
        strikes += kind == ReadFailure.Kind.CANCELLED ? MOST_STRIKES : kind.isPassing() ? 0 : 1;
        LogTail reached = round.reached();
        if (reached == null) {
            return;
        }
        tail = reached;
        if (reached.lost()) {
            startOverAfterLoss();
        } else {
            startOver();
        }
    }

    private int commit(List<LogEntry> entries) {
        if (System.nanoTime() - cursorsRenewedAt > cursorLifeNanos) {
            cursorsRenewedAt = System.nanoTime();
            clients.all().forEach(Clients::renewCursors);
        }
        Op.Commit commit = Op.Commit.at(tail.cursor(), entries);
        return clients.sum(each -> each.commit(commit));
    }

    private void startOverAfterLoss() {
        LOG.log(
                Level.WARNING,
                "The update log was pruned or replaced before this node read it, or holds more signals than it can take at once; its clients resume");
        signals.fireLoss();
        startOver();
    }

    /** A round that stops halfway leaves sessions that no longer match their clients. Each client still has a whole state. */
    private void startOver() {
        ClientsByTenant abandoned = clients;
        clients = new ClientsByTenant(catalog.tenants(), this::newClients);
        abandoned.all().forEach(Clients::abandon);
    }

    private Clients newClients(@Nullable String tenant) {
        Registry registry = new Registry();
        RightsTracker rights = new RightsTracker(catalog.policies(), registry, limits);
        LoadContext context =
                new LoadContext(catalog.models(), catalog.settings(), views, tenant, registry::hasCounted);
        return new Clients(
                tenant,
                catalog.tenants(),
                registry,
                rights,
                new LoadCoordinator(context, rights.scopes(), loader, limits));
    }
}
