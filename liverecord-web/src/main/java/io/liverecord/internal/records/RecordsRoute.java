package io.liverecord.internal.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.liverecord.internal.Redacted;
import io.liverecord.internal.Refusal;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.http.Exchange;
import io.liverecord.internal.http.HttpRefusal;
import io.liverecord.internal.http.Route;
import io.liverecord.internal.identity.ViewerTag;
import io.liverecord.internal.write.FieldRefusal;
import io.liverecord.internal.write.WriteRequest;
import io.liverecord.internal.write.Writes;
import io.liverecord.internal.write.Written;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.json.JsonObject;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.URLDecoder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code records/{model}} and {@code records/{model}/{id}}. */
@ApplicationScoped
public class RecordsRoute implements Route {
    private static final System.Logger LOG = System.getLogger(RecordsRoute.class.getName());

    /** Marks the answers that settle a write. A proxy or a starting server may answer with the same statuses. */
    private static final String VERDICT = "LiveRecord-Verdict";

    @Inject
    private Writes writes;

    @Override
    public String name() {
        return "records";
    }

    @Override
    public void serve(Exchange exchange) throws IOException {
        List<String> path = exchange.segments();
        if (path.isEmpty() || path.size() > 2) {
            throw new Refusal(Refusal.Code.NOT_FOUND, "Write to records/{model} or records/{model}/{id}.");
        }
        String id = path.size() == 2 ? path.get(1) : idInQuery(exchange);
        String method = id == null ? exchange.method("POST") : exchange.method("PATCH", "DELETE");
        HttpServletResponse response = exchange.response();
        try {
            // The body is read first, because a browser that is still sending cannot hear an answer.
            JsonObject attributes = method.equals("DELETE") ? null : exchange.body(Setting.WRITE_SIZE);
            if (isFromAuthor(exchange)) {
                write(
                        exchange,
                        new WriteRequest(
                                exchange.viewer(), path.get(0), id, attributes, exchange.header("Idempotency-Key")));
            } else {
                refuseOtherViewer(exchange);
            }
        } catch (FieldRefusal refusal) {
            response.setHeader(VERDICT, "refused");
            exchange.respond(refusal.status(), refusal.json());
        } catch (Refusal refusal) {
            response.setHeader(VERDICT, "refused");
            throw refusal;
        }
    }

    private void write(Exchange exchange, WriteRequest request) throws IOException {
        Written written;
        try {
            written = writes.apply(request);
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
        exchange.respond(
                request.id() == null ? HttpServletResponse.SC_CREATED : HttpServletResponse.SC_OK, written.json());
    }

    /** A request that names no author is the caller's own. */
    private static boolean isFromAuthor(Exchange exchange) {
        String author = exchange.header("LiveRecord-Author");
        return author == null || author.equals(ViewerTag.of(exchange.viewer()));
    }

    /** This is no verdict: the write can still succeed when its author is back. */
    private static void refuseOtherViewer(Exchange exchange) throws IOException {
        exchange.respond(
                HttpServletResponse.SC_UNAUTHORIZED,
                "{\"error\":{\"code\":\"unauthorized\",\"message\":\"The author of this write is not the one who is"
                        + " signed in.\"},\"viewer\":\"" + ViewerTag.of(exchange.viewer()) + "\"}");
    }

    /** For ids that cannot be a segment: servers and proxies refuse an encoded slash, and browsers resolve "..". */
    private static @Nullable String idInQuery(Exchange exchange) {
        String query = exchange.request().getQueryString();
        if (query == null || !query.matches("id=[^&]*")) {
            return null;
        }
        try {
            // Not getParameter, whose character set depends on the server.
            return URLDecoder.decode(query.substring("id=".length()), UTF_8);
        } catch (IllegalArgumentException malformed) {
            throw Refusal.badRequest("The id has a % that does not start an escape. Encode it as %25.");
        }
    }
}
