package io.liverecord.internal.records;

import io.liverecord.internal.Redacted;
import io.liverecord.internal.Refusal;
import io.liverecord.internal.http.Exchange;
import io.liverecord.internal.http.HttpRefusal;
import io.liverecord.internal.identity.ViewerTag;
import io.liverecord.internal.write.Delivery;
import io.liverecord.internal.write.FieldRefusal;
import io.liverecord.internal.write.WriteRequest;
import io.liverecord.internal.write.Writes;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.function.Supplier;

/** Answers a request that writes, and marks the answers that settle it. */
final class Verdicts {
    private static final System.Logger LOG = System.getLogger(RecordsRoute.class.getName());

    /** A proxy or a starting server may answer with the same statuses, but not with this header. */
    private static final String VERDICT = "LiveRecord-Verdict";

    /** Reads the request, and calls {@link #apply}. */
    interface Work {
        void run() throws IOException;
    }

    private final Exchange exchange;
    private final Writes writes;

    Verdicts(Exchange exchange, Writes writes) {
        this.exchange = exchange;
        this.writes = writes;
    }

    static void markRefused(Exchange exchange) {
        exchange.response().setHeader(VERDICT, "refused");
    }

    void markRefusals(Work work) throws IOException {
        try {
            work.run();
        } catch (FieldRefusal refusal) {
            markRefused(exchange);
            exchange.respond(refusal.status(), refusal.json());
        } catch (Refusal refusal) {
            markRefused(exchange);
            throw refusal;
        }
    }

    /**
     * Turns away a caller who is not the author, and returns false. That is no verdict: the write can still succeed when
     * its author is back. A request that names no author is the caller's own.
     */
    boolean admitAuthor() throws IOException {
        String author = exchange.header("LiveRecord-Author");
        if (author == null || author.equals(ViewerTag.of(exchange.viewer()))) {
            return true;
        }
        exchange.respond(
                HttpServletResponse.SC_UNAUTHORIZED,
                "{\"error\":{\"code\":\"unauthorized\",\"message\":\"The author of this write is not the one who is"
                        + " signed in.\"},\"viewer\":\"" + ViewerTag.of(exchange.viewer()) + "\"}");
        return false;
    }

    Delivery delivery() {
        return Delivery.of(exchange.header("LiveRecord-Client"), exchange.header("LiveRecord-Age"));
    }

    /**
     * @param request the write whose receipt tells whether a failure came after the commit
     * @param work writes, and gives the JSON of the answer
     */
    void apply(WriteRequest request, int status, Supplier<String> work) throws IOException {
        String json;
        try {
            json = work.get();
        } catch (Refusal | FieldRefusal refusal) {
            throw refusal;
        } catch (RuntimeException failure) {
            Writes.Failure kind = writes.diagnose(request, failure);
            if (kind == Writes.Failure.OUTAGE) {
                LOG.log(Level.WARNING, "A write failed because the database is not available", Redacted.of(failure));
                throw new HttpRefusal(
                        HttpServletResponse.SC_SERVICE_UNAVAILABLE,
                        "server_error",
                        "The database is not available. Send the write again, with the same key.");
            }
            if (kind == Writes.Failure.APPLICATION) {
                exchange.response().setHeader(VERDICT, "failed");
            }
            throw failure;
        }
        exchange.response().setHeader(VERDICT, "applied");
        exchange.respond(status, json);
    }
}
