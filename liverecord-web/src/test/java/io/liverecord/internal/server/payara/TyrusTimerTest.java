package io.liverecord.internal.server.payara;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class TyrusTimerTest {
    private record Check(AtomicInteger runs) implements Runnable {
        @Override
        public void run() {
            runs.incrementAndGet();
        }
    }

    private final ScheduledExecutorService real = Executors.newSingleThreadScheduledExecutor();
    private final ScheduledExecutorService timer = TyrusTimer.withoutEmptyChecks(real, Check.class.getName());
    private final Check check = new Check(new AtomicInteger());

    @AfterEach
    void stop() {
        real.shutdownNow();
    }

    @Test
    void dropsOnlyTheCheckOfASocketWithNoTimeOut() throws Exception {
        Future<?> dropped = timer.schedule(check, 0, MILLISECONDS);
        timer.schedule(check, 1, MILLISECONDS).get(10, SECONDS);

        assertThat(dropped).isNull();
        assertThat(check.runs()).hasValue(1);
        assertThat(timer.schedule(() -> "other", 0, MILLISECONDS).get(10, SECONDS))
                .isEqualTo("other");
    }

    @Test
    void passesOnTheTimersOwnFailure() {
        real.shutdown();

        assertThatThrownBy(() -> timer.schedule(check, 1, MILLISECONDS).get())
                .isInstanceOf(RejectedExecutionException.class);
    }
}
