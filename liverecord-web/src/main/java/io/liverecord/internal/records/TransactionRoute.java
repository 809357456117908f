package io.liverecord.internal.records;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.deploy.Deployment;
import io.liverecord.internal.http.Exchange;
import io.liverecord.internal.http.Route;
import io.liverecord.internal.write.TransactionRequest;
import io.liverecord.internal.write.Writes;
import io.liverecord.internal.write.Written;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.json.JsonObject;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.stream.Collectors;

/** {@code transaction}: several writes, of which all commit or none. */
@ApplicationScoped
public class TransactionRoute implements Route {
    @Inject
    private Writes writes;

    @Inject
    private Deployment deployment;

    @Override
    public String name() {
        return "transaction";
    }

    @Override
    public void serve(Exchange exchange) throws IOException {
        if (!exchange.segments().isEmpty()) {
            throw new Refusal(Refusal.Code.NOT_FOUND, "Send a transaction to transaction, with nothing after it.");
        }
        exchange.method("POST");
        Verdicts verdicts = new Verdicts(exchange, writes);
        verdicts.markRefusals(() -> {
            // The body is read first, because a browser that is still sending cannot hear an answer.
            JsonObject body = exchange.body(Setting.WRITE_SIZE);
            if (verdicts.admitAuthor()) {
                TransactionRequest request = new TransactionRequest(
                        exchange.viewer(),
                        body,
                        exchange.header("Idempotency-Key"),
                        verdicts.delivery(),
                        deployment.settings());
                verdicts.apply(request.first(), HttpServletResponse.SC_OK, () -> apply(request));
            }
        });
    }

    private String apply(TransactionRequest request) {
        return writes.apply(request).stream()
                .map(Written::json)
                .collect(Collectors.joining(",", "{\"writes\":[", "]}"));
    }
}
