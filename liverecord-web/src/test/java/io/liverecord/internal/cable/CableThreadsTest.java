package io.liverecord.internal.cable;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.liverecord.internal.config.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CableThreadsTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final Set<Thread> made = ConcurrentHashMap.newKeySet();
    private final CableThreads threads = new CableThreads(work -> {
        Thread thread = new Thread(work);
        made.add(thread);
        return thread;
    });
    private final Cable cable =
            new Cable(Settings.defaults(), List.of(new EchoChannel()), threads.pools(), Time.SYSTEM);

    @AfterEach
    void noThreadIsLeft() {
        assertThat(cable.shutDown(PATIENCE)).isTrue();
        threads.close();
        await().atMost(PATIENCE).until(() -> made.stream().noneMatch(Thread::isAlive));
    }

    @Test
    @SuppressWarnings("JdkObsolete") // Writers append while this thread reads.
    void aThousandClientsGetEveryItemInOrderWhereverWritesAreReported() {
        List<StringBuffer> received = new ArrayList<>();
        List<Connection> connections = new ArrayList<>();
        for (int i = 0; i < 1000; i++) {
            StringBuffer items = new StringBuffer();
            boolean inline = i % 2 == 0;
            received.add(items);
            connections.add(open((frame, outcome) -> {
                if (frame.contains("[")) {
                    items.append(frame, frame.indexOf('[') + 1, frame.indexOf(']'))
                            .append(',');
                }
                if (inline) {
                    outcome.written();
                } else {
                    threads.pools().closers().execute(outcome::written);
                }
            }));
        }
        StringBuilder expected = new StringBuilder();
        for (int round = 0; round < 200; round++) {
            List<String> shared = List.of(String.valueOf(round));
            connections.forEach(connection -> connection.sendItems("a", shared));
            expected.append(round).append(',');
        }
        await().atMost(PATIENCE).until(() -> received.stream().allMatch(items -> items.length() == expected.length()));
        assertThat(received).map(String::valueOf).containsOnly(expected.toString());
    }

    @Test
    void writesAndActionsThatBlockHoldUpNobodyElse() {
        Semaphore gate = new Semaphore(0);
        try {
            for (int i = 0; i < 9; i++) {
                open((frame, outcome) -> {
                            gate.acquireUninterruptibly();
                            outcome.written();
                        })
                        .execute(0, gate::acquireUninterruptibly);
            }
            List<String> frames = new CopyOnWriteArrayList<>();
            open((frame, outcome) -> {
                        frames.add(frame);
                        outcome.written();
                    })
                    .receive(Rig.command("subscribe", EchoChannel.ID));
            await().atMost(PATIENCE).until(() -> frames.contains(Frames.confirmation(EchoChannel.ID)));
        } finally {
            gate.release(1000);
        }
    }

    @Test
    void aSenderWaitsWhileItsCommandsPileUp() {
        Semaphore gate = new Semaphore(0);
        Connection connection = open((frame, outcome) -> outcome.written());
        connection.execute(0, gate::acquireUninterruptibly);
        String large = Rig.command("unsubscribe", "x".repeat(600_000));
        CompletableFuture<Boolean> sent = new CompletableFuture<>();
        Thread sender = new Thread(() -> {
            IntStream.range(0, 50).forEach(i -> connection.receive(large));
            sent.complete(connection.isOpen());
        });
        sender.start();

        await().atMost(PATIENCE).until(() -> sender.getState() == Thread.State.TIMED_WAITING);
        gate.release();
        assertThat(sent).succeedsWithin(PATIENCE).isEqualTo(true);
    }

    private Connection open(BiConsumer<String, Wire.Outcome> write) {
        Admission anonymous = new Admission(Rig.viewer(null), 0, Admission.NEVER, null, false);
        return cable.open(anonymous, new Wire() {
            @Override
            public void write(String frame, Outcome outcome) {
                write.accept(frame, outcome);
            }

            @Override
            public void close(boolean orderly) {}
        });
    }
}
