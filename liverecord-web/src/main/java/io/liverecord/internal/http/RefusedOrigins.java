package io.liverecord.internal.http;

import io.liverecord.internal.Text;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Logs refused origins. Clients retry and anyone can make up origins, so few are logged in a period, each once. */
final class RefusedOrigins {
    static final int MOST_PER_PERIOD = 50;
    static final Duration PERIOD = Duration.ofMinutes(10);

    private final LongSupplier nanoTime;
    private final Consumer<String> log;
    private final Set<String> logged = new HashSet<>();
    private long periodStart;

    RefusedOrigins(LongSupplier nanoTime, Consumer<String> log) {
        this.nanoTime = nanoTime;
        this.log = log;
        this.periodStart = nanoTime.getAsLong();
    }

    /** @param refusal the message for the client, which names the origin */
    void note(String refusal, String host) {
        if (isNew(refusal)) {
            log.accept("LiveRecord refused a request with the Host header " + Text.excerpt(host) + ". " + refusal);
        }
    }

    private synchronized boolean isNew(String refusal) {
        long now = nanoTime.getAsLong();
        if (now - periodStart >= PERIOD.toNanos()) {
            periodStart = now;
            logged.clear();
        }
        return logged.size() < MOST_PER_PERIOD && logged.add(refusal);
    }
}
