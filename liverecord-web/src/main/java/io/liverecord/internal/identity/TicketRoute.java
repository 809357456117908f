package io.liverecord.internal.identity;

import io.liverecord.internal.http.Exchange;
import io.liverecord.internal.http.HttpRefusal;
import io.liverecord.internal.http.Route;
import java.io.IOException;

/** Trades a bearer token for a ticket. */
public final class TicketRoute implements Route {
    private final Tickets tickets;

    public TicketRoute(Tickets tickets) {
        this.tickets = tickets;
    }

    @Override
    public String name() {
        return "ticket";
    }

    @Override
    public void serve(Exchange exchange) throws IOException {
        exchange.method("POST");
        if (exchange.header("Authorization") == null) {
            throw HttpRefusal.unauthorized("A ticket needs an Authorization header.");
        }
        // Servers allow a token a minute or so of clock skew, in which the client would be sent away and come back.
        if (exchange.admission().expires() <= System.currentTimeMillis()) {
            throw HttpRefusal.unauthorized("The token has expired. Send a new one.");
        }
        exchange.respond(200, "{\"ticket\":\"" + tickets.issue(exchange.admission()) + "\"}");
    }
}
