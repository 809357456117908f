package io.liverecord.ledger;

import jakarta.annotation.sql.DataSourceDefinition;
import jakarta.inject.Inject;
import jakarta.json.JsonArrayBuilder;
import jakarta.json.JsonObject;
import jakarta.json.JsonReader;
import jakarta.json.spi.JsonProvider;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Takes a list of orders, and answers how each ended. */
@WebServlet({"/api/orders", "/api/session"})
@DataSourceDefinition(
        name = "java:app/jdbc/ledger",
        className = "io.liverecord.sample.database.ConfiguredDataSource",
        maxPoolSize = 32,
        properties = {
            "applicationName=ledger",
            // Or else Payara hands out closed connections after the database has restarted.
            "fish.payara.is-connection-validation-required=true",
            "fish.payara.connection-validation-method=auto-commit"
        })
public class OrdersServlet extends HttpServlet {
    private static final long serialVersionUID = 1;
    private static final JsonProvider JSON = JsonProvider.provider();

    @Inject
    private Orders orders;

    /** Tells the launcher that the application is up. */
    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) {
        response.setStatus(HttpServletResponse.SC_NO_CONTENT);
    }

    @Override
    protected void doPost(HttpServletRequest request, HttpServletResponse response) throws IOException {
        JsonArrayBuilder outcomes = JSON.createArrayBuilder();
        try (JsonReader reader = JSON.createReader(request.getInputStream())) {
            reader.readArray().getValuesAs(JsonObject.class).forEach(order -> outcomes.add(outcome(order)));
        }
        response.setContentType("application/json;charset=UTF-8");
        response.getWriter().write(outcomes.build().toString());
    }

    private String outcome(JsonObject order) {
        try {
            return orders.carryOut(order) ? "committed" : "idle";
        } catch (Orders.Withdrawn expected) {
            return "rolledBack";
        } catch (RuntimeException failure) {
            return "failed: " + failure;
        }
    }
}
