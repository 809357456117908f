package io.liverecord.internal.sync;

import io.liverecord.internal.log.LogEntry;
import jakarta.enterprise.context.ApplicationScoped;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/**
 * The log entries that are not about records, each once and on the dispatcher's thread. A REAUTHORIZE or DISCONNECT comes
 * before any change or broadcast that was committed with or after it; a BROADCAST comes in log order.
 */
@ApplicationScoped
public class LogSignals {
    private static final System.Logger LOG = System.getLogger(LogSignals.class.getName());

    private final List<Consumer<LogEntry>> listeners = new CopyOnWriteArrayList<>();
    private final List<Runnable> lossListeners = new CopyOnWriteArrayList<>();
    private final List<Runnable> cycleListeners = new CopyOnWriteArrayList<>();

    /** The listener must not block. */
    public void listen(Consumer<LogEntry> listener) {
        listeners.add(listener);
    }

    /** Runs when this node missed part of the log, and with it perhaps a signal: every viewer must shake hands again. */
    public void onLoss(Runnable listener) {
        lossListeners.add(listener);
    }

    /** Runs after each cycle of the dispatcher, when the sessions have been sent its commits. */
    public void onCycleEnd(Runnable listener) {
        cycleListeners.add(listener);
    }

    public void fireCycleEnd() {
        cycleListeners.forEach(LogSignals::guarded);
    }

    public void fire(LogEntry entry) {
        listeners.forEach(listener -> guarded(() -> listener.accept(entry)));
    }

    public void fireLoss() {
        lossListeners.forEach(LogSignals::guarded);
    }

    private static void guarded(Runnable call) {
        try {
            call.run();
        } catch (RuntimeException failure) {
            LOG.log(Level.ERROR, "A listener to the update log failed", failure);
        }
    }
}
