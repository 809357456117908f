package io.liverecord.internal.records;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.http.Exchange;
import io.liverecord.internal.http.Route;
import io.liverecord.internal.server.Server;

/**
 * {@code size/{bytes}}: says whether a write of that size would be read. A server cuts off an upload that is too large,
 * and a browser takes that for a broken line, so a client asks before it sends a large one.
 */
public record SizeRoute(Server server, Settings settings) implements Route {
    @Override
    public String name() {
        return "size";
    }

    @Override
    public void serve(Exchange exchange) {
        exchange.method("POST");
        if (exchange.segments().size() != 1 || !exchange.segments().get(0).matches("[0-9]{1,18}")) {
            throw Refusal.badRequest("Ask at size/{bytes}, with the length of the write's body.");
        }
        long bytes = Long.parseLong(exchange.segments().get(0));
        int ours = settings.number(Setting.WRITE_SIZE);
        Server.BodyLimit servers = server.bodyLimit(exchange.request());
        if (bytes > ours) {
            Verdicts.markRefused(exchange);
            throw Setting.WRITE_SIZE.exceeded("The body is larger than " + ours + " bytes.");
        } else if (servers != null && bytes > servers.bytes()) {
            Verdicts.markRefused(exchange);
            throw new Refusal(
                    Refusal.Code.LIMIT_EXCEEDED,
                    "The body is larger than " + servers.bytes() + " bytes. Ask for less, or raise " + servers.setting()
                            + ".");
        }
        exchange.respondEmpty();
    }
}
