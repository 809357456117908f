package io.liverecord.internal.server.payara;

import io.liverecord.internal.cable.Frames;
import io.liverecord.internal.server.SocketWire;
import jakarta.websocket.Session;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Avoids what makes Payara's sends dear. */
final class PayaraWire extends SocketWire {
    /**
     * Where {@link TyrusTimer} could not spare it, Payara 6 schedules a managed task on every send, which
     * searches the thread's class loader for services. With nothing to search, a frame costs a quarter of the CPU.
     */
    private static final ClassLoader NO_RESOURCES = new ClassLoader(PayaraWire.class.getClassLoader()) {
        @Override
        public Enumeration<URL> getResources(String name) {
            return Collections.emptyEnumeration();
        }
    };

    private final PayaraConnection connection;
    private final @Nullable TyrusFrames frames;

    PayaraWire(Session session, PayaraConnection connection) {
        super(session);
        this.connection = connection;
        this.frames = TyrusFrames.of(session);
    }

    @Override
    public void write(String frame, Outcome outcome) {
        if (frames == null) {
            cheaply(() -> super.write(frame, outcome));
            return;
        }
        Future<?> sent = frames.send(frame);
        if (sent.isDone()) {
            report(sent, outcome);
        } else {
            // That future takes no callback. Frames leave in order, so a ping's tells the same.
            cheaply(() -> super.write(Frames.ping(System.currentTimeMillis()), outcome));
        }
    }

    @Override
    protected void sendFragment(String fragment, boolean last) {
        cheaply(() -> super.sendFragment(fragment, last));
    }

    @Override
    protected void cutOff() {
        connection.terminate();
    }

    private static void report(Future<?> done, Outcome outcome) {
        try {
            done.get();
            outcome.written();
        } catch (ExecutionException gone) {
            outcome.failed();
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
            outcome.failed();
        }
    }

    private static void cheaply(Runnable send) {
        Thread thread = Thread.currentThread();
        ClassLoader usual = thread.getContextClassLoader();
        try {
            thread.setContextClassLoader(NO_RESOURCES);
            send.run();
        } finally {
            thread.setContextClassLoader(usual);
        }
    }
}
