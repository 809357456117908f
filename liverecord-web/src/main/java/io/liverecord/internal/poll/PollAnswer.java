package io.liverecord.internal.poll;

import io.liverecord.internal.http.Exchange;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Answers one receive request, and holds no thread while it waits for a frame or for a slow client. */
final class PollAnswer implements AsyncListener, WriteListener {
    private static final System.Logger LOG = System.getLogger(PollAnswer.class.getName());
    private static final int CHUNK_SIZE = 32 * 1024;

    /** A ping ends every wait within 3 s, so this only bounds the writing. */
    private static final long TIMEOUT_MILLIS = 120_000;

    private final AsyncContext async;
    private final HttpServletResponse response;
    private final ServletOutputStream out;
    private final PollWire wire;
    private final AtomicBoolean done = new AtomicBoolean();
    private byte[] body = new byte[0];
    private int written;

    private PollAnswer(Exchange exchange, PollWire wire) throws IOException {
        this.response = exchange.response();
        this.out = response.getOutputStream();
        this.async = exchange.request().startAsync(exchange.request(), response);
        this.wire = wire;
    }

    static void send(Exchange exchange, PollWire wire) throws IOException {
        if (exchange.request().isAsyncSupported()) {
            PollAnswer answer = new PollAnswer(exchange, wire);
            answer.async.setTimeout(TIMEOUT_MILLIS);
            answer.async.addListener(answer);
            wire.whenReady(answer::wake);
        } else {
            sendBlocking(exchange, wire);
        }
    }

    @Override
    public void onWritePossible() throws IOException {
        while (!done.get() && out.isReady()) {
            if (written == body.length) {
                complete();
                return;
            }
            int from = written;
            written = Math.min(from + CHUNK_SIZE, body.length);
            out.write(body, from, written - from);
        }
    }

    @Override
    public void onError(Throwable failure) {
        LOG.log(Level.DEBUG, "A polling client left", failure);
        complete();
    }

    @Override
    public void onError(AsyncEvent event) {
        complete();
    }

    @Override
    public void onTimeout(AsyncEvent event) {
        complete();
    }

    @Override
    public void onComplete(AsyncEvent event) {
        done.set(true);
    }

    @Override
    public void onStartAsync(AsyncEvent event) {}

    /** One of the application's filters does not allow asynchronous requests. */
    private static void sendBlocking(Exchange exchange, PollWire wire) throws IOException {
        CountDownLatch ready = new CountDownLatch(1);
        wire.whenReady(ready::countDown);
        try {
            if (!ready.await(TIMEOUT_MILLIS, TimeUnit.MILLISECONDS)) {
                LOG.log(Level.DEBUG, "A poll had no frame, not even a ping");
            }
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        }
        exchange.respond(HttpServletResponse.SC_OK, wire.fetch());
    }

    private void wake() {
        try {
            if (!done.get()) {
                async.start(this::begin);
            }
        } catch (RuntimeException gone) {
            onError(gone);
        }
    }

    private void begin() {
        try {
            if (!done.get()) {
                body = Exchange.prepare(response, HttpServletResponse.SC_OK, wire.fetch());
                out.setWriteListener(this);
            }
        } catch (RuntimeException gone) {
            onError(gone);
        }
    }

    private void complete() {
        try {
            if (done.compareAndSet(false, true)) {
                async.complete();
            }
        } catch (IllegalStateException completedByServer) {
            LOG.log(Level.DEBUG, "A poll had ended already", completedByServer);
        }
    }
}
