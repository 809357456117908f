package io.liverecord.internal.records;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.deploy.Deployment;
import io.liverecord.internal.http.Exchange;
import io.liverecord.internal.http.Route;
import io.liverecord.internal.schema.Schema;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** {@code schema}. */
@ApplicationScoped
public class SchemaRoute implements Route {
    @Inject
    private Deployment deployment;

    @Override
    public String name() {
        return "schema";
    }

    @Override
    public void serve(Exchange exchange) throws IOException {
        if (!exchange.segments().isEmpty()) {
            throw new Refusal(Refusal.Code.NOT_FOUND, "The schema is one document, at schema.");
        }
        exchange.method("GET");
        exchange.respond(
                HttpServletResponse.SC_OK, new Schema(deployment.catalog().policies(), exchange.viewer()).json());
    }
}
