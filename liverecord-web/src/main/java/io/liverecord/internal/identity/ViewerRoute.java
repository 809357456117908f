package io.liverecord.internal.identity;

import io.liverecord.internal.http.Exchange;
import io.liverecord.internal.http.HttpRefusal;
import io.liverecord.internal.http.Route;
import java.io.IOException;

/** Tells a client who it is now, so that it can send the writes that wait for that viewer. */
public final class ViewerRoute implements Route {
    @Override
    public String name() {
        return "viewer";
    }

    @Override
    public void serve(Exchange exchange) throws IOException {
        exchange.method("POST");
        // A client asks again and again while its writes wait, which must not keep a session alive.
        if (SessionActivity.endIfIdle(exchange.request())
                && exchange.admission().signedInBySession()) {
            throw HttpRefusal.unauthorized("The HTTP session has ended. Sign in again.");
        }
        exchange.respond(200, "{\"viewer\":\"" + ViewerTag.of(exchange.viewer()) + "\"}");
    }
}
