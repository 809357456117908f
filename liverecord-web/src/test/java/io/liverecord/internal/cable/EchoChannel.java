package io.liverecord.internal.cable;

import io.liverecord.internal.Refusal;
import jakarta.json.JsonObject;
import java.util.concurrent.atomic.AtomicInteger;

/** Answers with the data, and fails where a parameter or the data asks it to. */
final class EchoChannel implements CableChannel {
    static final String ID = "{ \"channel\": \"Echo\" }";

    final AtomicInteger open = new AtomicInteger();

    @Override
    public boolean serves(String channelName) {
        return channelName.equals("Echo");
    }

    @Override
    public CableSubscription subscribe(CableConnection connection, String identifier, JsonObject params) {
        failIfAsked(params);
        open.incrementAndGet();
        return new CableSubscription() {
            @Override
            public void receive(JsonObject data) {
                failIfAsked(data);
                connection.sendMessage(identifier, data.toString());
            }

            @Override
            public void close() {
                open.decrementAndGet();
                if (params.containsKey("failToClose")) {
                    throw new IllegalStateException();
                }
            }
        };
    }

    private static void failIfAsked(JsonObject input) {
        switch (input.getString("fail", "")) {
            case "refusal" -> throw Refusal.forbidden("No.");
            case "exception" -> throw new IllegalStateException("a private value");
            case "error" -> throw new StackOverflowError();
            default -> {}
        }
    }
}
