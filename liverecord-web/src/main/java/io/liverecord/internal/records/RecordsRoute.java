package io.liverecord.internal.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.http.Exchange;
import io.liverecord.internal.http.Route;
import io.liverecord.internal.write.WriteRequest;
import io.liverecord.internal.write.Writes;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.json.JsonObject;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code records/{model}} and {@code records/{model}/{id}}. */
@ApplicationScoped
public class RecordsRoute implements Route {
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
        Verdicts verdicts = new Verdicts(exchange, writes);
        verdicts.markRefusals(() -> {
            // The body is read first, because a browser that is still sending cannot hear an answer.
            JsonObject attributes = method.equals("DELETE") ? null : exchange.body(Setting.WRITE_SIZE);
            if (verdicts.admitAuthor()) {
                String key = exchange.header("Idempotency-Key");
                WriteRequest request =
                        new WriteRequest(exchange.viewer(), path.get(0), id, attributes, key, verdicts.delivery());
                int status = id == null ? HttpServletResponse.SC_CREATED : HttpServletResponse.SC_OK;
                verdicts.apply(request, status, () -> writes.apply(request).json());
            }
        });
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
