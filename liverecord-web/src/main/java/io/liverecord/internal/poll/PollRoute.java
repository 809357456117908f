package io.liverecord.internal.poll;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.http.Exchange;
import io.liverecord.internal.http.HttpRefusal;
import io.liverecord.internal.http.Origins;
import io.liverecord.internal.http.Route;
import io.liverecord.internal.identity.SessionActivity;
import jakarta.json.JsonArray;
import jakarta.json.JsonNumber;
import jakarta.json.JsonString;
import java.io.IOException;
import java.util.List;

/** The frames of a socket over plain requests, for networks that refuse an upgrade. */
public final class PollRoute implements Route {
    private final Polls polls;
    private final Origins origins;

    public PollRoute(Polls polls, Origins origins) {
        this.origins = origins;
        this.polls = polls;
    }

    @Override
    public String name() {
        return "poll";
    }

    @Override
    public void serve(Exchange exchange) throws IOException {
        List<String> path = exchange.segments();
        exchange.method(path.size() == 1 ? "DELETE" : "POST");
        boolean sessionEnded = SessionActivity.endIfIdle(exchange.request());
        if (path.isEmpty()) {
            open(exchange, sessionEnded);
            return;
        }
        Polls.Poll poll = polls.find(path.get(0), exchange.viewer());
        switch (String.join("/", path.subList(1, path.size()))) {
            case "receive" -> receive(exchange, poll);
            case "send" -> send(exchange, poll);
            case "" -> {
                polls.close(path.get(0));
                exchange.respondEmpty();
            }
            default -> throw new Refusal(Refusal.Code.NOT_FOUND, "A poll connection takes receive and send.");
        }
    }

    private void open(Exchange exchange, boolean sessionEnded) throws IOException {
        exchange.body(Setting.MESSAGE_SIZE);
        if (sessionEnded && exchange.admission().signedInBySession()) {
            throw HttpRefusal.unauthorized("The HTTP session has ended. Sign in again.");
        }
        if (exchange.admission().expires() <= System.currentTimeMillis()) {
            throw HttpRefusal.unauthorized("The token has expired. Send a new one.");
        }
        exchange.respond(
                200,
                "{\"id\":\"" + polls.open(exchange.admission()) + "\"" + origins.socketRefusalMember(exchange.request())
                        + "}");
    }

    private static void receive(Exchange exchange, Polls.Poll poll) throws IOException {
        if (!(exchange.body(Setting.MESSAGE_SIZE).get("received") instanceof JsonNumber received)
                || !received.toString().matches("\\d{1,18}")) {
            throw Refusal.badRequest("The body must have \"received\", the number of frames read so far.");
        }
        poll.wire().acknowledge(received.longValue());
        PollAnswer.send(exchange, poll.wire());
    }

    private static void send(Exchange exchange, Polls.Poll poll) throws IOException {
        if (!(exchange.body(Setting.WRITE_SIZE).get("frames") instanceof JsonArray frames)
                || !frames.stream().allMatch(JsonString.class::isInstance)) {
            throw Refusal.badRequest("The body must have \"frames\", a list of strings.");
        }
        frames.getValuesAs(JsonString::getString).forEach(poll.connection()::receive);
        exchange.respondEmpty();
    }
}
