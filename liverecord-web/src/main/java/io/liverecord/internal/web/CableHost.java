package io.liverecord.internal.web;

import io.liverecord.internal.cable.Cable;
import io.liverecord.internal.cable.CableChannel;
import io.liverecord.internal.cable.CableThreads;
import io.liverecord.internal.cable.Time;
import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.dispatch.RunningEngine;
import io.liverecord.internal.health.StallWatch;
import io.liverecord.internal.identity.SessionTimeouts;
import io.liverecord.internal.log.LogEntry;
import io.liverecord.internal.poll.Polls;
import io.liverecord.internal.sync.LogSignals;
import io.liverecord.internal.syncchannel.SyncChannel;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Holds this node's connections and their threads, from the start of the web module to its end. */
@ApplicationScoped
public class CableHost {
    private static final Duration GOODBYE_TIMEOUT = Duration.ofSeconds(5);
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(1);

    private record Running(Cable cable, Polls polls, SessionTimeouts timeouts) {}

    @Inject
    private Instance<CableChannel> channels;

    @Inject
    private LogSignals signals;

    @Inject
    private RunningEngine engine;

    @Inject
    private SyncChannel sync;

    private volatile @Nullable Running running;

    public Cable cable() {
        return running().cable();
    }

    public Polls polls() {
        return running().polls();
    }

    public SessionTimeouts sessionTimeouts() {
        return running().timeouts();
    }

    /** Returns what stops it, which needs no CDI context and may be run twice. */
    public Runnable start(Settings settings, ThreadFactory threadFactory) {
        CableThreads threads = new CableThreads(threadFactory);
        Cable cable = new Cable(settings, channels.stream().toList(), threads.pools(), Time.SYSTEM);
        Polls polls = new Polls(cable, settings, Time.SYSTEM);
        SessionTimeouts timeouts = new SessionTimeouts(Time.SYSTEM, cable::endSession);
        threads.everyTick(timeouts::tick);
        threads.everyTick(cable::tick);
        threads.everyTick(polls::tick);
        threads.everyTick(new StallWatch(engine, settings, sync.notices())::tick);
        signals.listen(entry -> revoke(entry, cable));
        signals.onLoss(cable::revokeAll);
        running = new Running(cable, polls, timeouts);
        AtomicBoolean stopped = new AtomicBoolean();
        return () -> {
            if (stopped.compareAndSet(false, true)) {
                if (!cable.shutDown(GOODBYE_TIMEOUT)) {
                    cable.abandon();
                    cable.shutDown(CLOSE_TIMEOUT);
                }
                threads.close();
            }
        };
    }

    private Running running() {
        return Objects.requireNonNull(running, "LiveRecord's web module has not started");
    }

    private static void revoke(LogEntry entry, Cable cable) {
        EntryKind kind = entry.note().kind();
        if (kind == EntryKind.REAUTHORIZE || kind == EntryKind.DISCONNECT) {
            cable.revoke(entry.note().subject(), entry.note().key(), kind == EntryKind.REAUTHORIZE);
        }
    }
}
