package io.liverecord.internal.records;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.http.Exchange;
import io.liverecord.internal.http.Route;
import io.liverecord.internal.write.WriteRequest;
import io.liverecord.internal.write.Writes;
import io.liverecord.internal.write.Written;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** {@code receipt/{model}}: says whether the caller's write with an idempotency key was applied, and applies nothing. */
@ApplicationScoped
public class ReceiptRoute implements Route {
    @Inject
    private Writes writes;

    @Override
    public String name() {
        return "receipt";
    }

    @Override
    public void serve(Exchange exchange) throws IOException {
        exchange.method("POST");
        String key = exchange.header("Idempotency-Key");
        if (exchange.segments().size() != 1 || key == null) {
            throw Refusal.badRequest("Ask at receipt/{model}, with the write's Idempotency-Key header.");
        }
        Written written = writes.find(
                new WriteRequest(exchange.viewer(), exchange.segments().get(0), null, null, key));
        if (written == null) {
            exchange.respondEmpty();
        } else {
            exchange.respond(HttpServletResponse.SC_OK, written.json());
        }
    }
}
