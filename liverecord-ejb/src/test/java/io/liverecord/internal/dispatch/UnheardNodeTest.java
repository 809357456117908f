package io.liverecord.internal.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** A busy node reads the log less often, but only while that can keep no client waiting. */
class UnheardNodeTest extends OnTracker {
    @Test
    void manyTransactionsLengthenTheRestAndOneLargeOneDoesNot() {
        beAlone();
        createTasks(40);
        engine.cycle();
        assertThat(engine.engine().furtherRests()).isZero();

        commitMany();
        engine.cycle();
        assertThat(engine.engine().furtherRests()).isEqualTo(2);
    }

    @Test
    void anyKindOfClientEndsIt() {
        AtomicBoolean hasSocket = new AtomicBoolean();
        engine.signals().awaitWhile(hasSocket::get);
        createTasks(1);
        beAlone();
        commitMany();
        engine.cycle();
        assertThat(engine.engine().isUnheard()).isTrue();

        hasSocket.set(true);
        assertThat(engine.engine().furtherRests()).isZero();
        hasSocket.set(false);
        engine.connect("ann");
        assertThat(engine.engine().isUnheard()).as("before its hello is taken").isFalse();
        engine.settle();
        assertThat(engine.engine().isUnheard()).isFalse();
    }

    @Test
    void anotherNodeThatNumbersTheLogEndsIt() {
        createTasks(1);
        beAlone();
        update(1, task -> task.points = -1);
        new TestEngine(log).cycle();
        engine.cycle();

        commitMany();
        engine.cycle();

        assertThat(engine.engine().furtherRests()).isZero();
    }

    private void beAlone() {
        for (int i = 0; i < 21; i++) {
            engine.cycle();
        }
    }

    private static void commitMany() {
        for (int i = 0; i < 40; i++) {
            update(1, task -> task.points++);
        }
    }
}
