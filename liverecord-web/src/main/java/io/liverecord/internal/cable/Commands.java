package io.liverecord.internal.cable;

import io.liverecord.internal.Redacted;
import io.liverecord.internal.Refusal;
import io.liverecord.internal.Text;
import io.liverecord.internal.config.Setting;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import java.lang.System.Logger.Level;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Carries out one connection's commands, and keeps its subscriptions. Used only from that connection's lane. */
final class Commands {
    private static final System.Logger LOG = System.getLogger(Commands.class.getName());

    /** The stock client repeats every unconfirmed subscribe twice a second, which a burst must survive. */
    private static final double COST_OF_REPEAT = 0.05;

    private final Shared shared;
    private final CableConnection connection;
    private final CommandRate rate;
    private final Map<String, CableSubscription> subscriptions = new HashMap<>(2);
    private long identifierSize;

    Commands(Shared shared, CableConnection connection) {
        this.shared = shared;
        this.connection = connection;
        this.rate = new CommandRate(shared.settings().number(Setting.COMMANDS_PER_SECOND), shared.time());
    }

    /** @throws Refusal if the connection cannot go on */
    void run(String text) {
        JsonObject frame = shared.json().object(text, "A frame");
        String command = string(frame, "command", "A frame");
        String identifier = string(frame, "identifier", "A frame");
        rate.spend(command.equals("subscribe") && subscriptions.containsKey(identifier) ? COST_OF_REPEAT : 1);
        switch (command) {
            case "subscribe" -> subscribe(identifier);
            case "unsubscribe" -> unsubscribe(identifier);
            case "message" -> perform(identifier, frame);
            default ->
                throw Refusal.badRequest(
                        "There is no command " + Text.excerpt(command) + ". Send subscribe, unsubscribe or message.");
        }
    }

    void reject(String identifier, CableSubscription subscription, Refusal reason) {
        if (subscription.equals(subscriptions.get(identifier))) {
            unsubscribe(identifier);
            refuse(identifier, reason);
            connection.send(Frames.rejection(identifier));
        }
    }

    void unsubscribeAll() {
        List.copyOf(subscriptions.keySet()).forEach(this::unsubscribe);
    }

    private void subscribe(String identifier) {
        CableChannel channel = null;
        try {
            CableSubscription subscription = subscriptions.get(identifier);
            if (subscription == null) {
                JsonObject params = shared.json().object(identifier, "The identifier");
                channel = channel(string(params, "channel", "The identifier"));
                requireRoom();
                subscription = channel.subscribe(connection, identifier, params);
                subscriptions.put(identifier, subscription);
                identifierSize += identifier.length();
                shared.counters().subscriptions.increment();
            }
            if (!subscription.isPending()) {
                connection.send(Frames.confirmation(identifier));
            }
        } catch (RuntimeException | Error failure) {
            Refusal refusal = asRefusal(failure);
            refuse(identifier, channel == null ? refusal : channel.reword(refusal));
            connection.send(Frames.rejection(identifier));
        }
    }

    private void unsubscribe(String identifier) {
        CableSubscription subscription = subscriptions.remove(identifier);
        if (subscription != null) {
            identifierSize -= identifier.length();
            try {
                subscription.close();
            } catch (RuntimeException | Error failure) {
                LOG.log(Level.WARNING, "A channel failed to close a subscription", Redacted.of(failure));
            }
            shared.counters().subscriptions.decrement();
        }
    }

    private void perform(String identifier, JsonObject frame) {
        try {
            CableSubscription subscription = subscriptions.get(identifier);
            if (subscription == null) {
                throw Refusal.badRequest("There is no subscription with this identifier. Subscribe first.");
            }
            subscription.receive(shared.json().object(string(frame, "data", "A message"), "The data"));
        } catch (RuntimeException | Error failure) {
            refuse(identifier, asRefusal(failure));
        }
    }

    private void requireRoom() {
        int most = shared.settings().number(Setting.SUBSCRIPTIONS_PER_SOCKET);
        if (subscriptions.size() >= most) {
            throw Setting.tooManySubscriptions(most);
        }
        if (identifierSize > shared.settings().number(Setting.QUEUE_SIZE)) {
            throw Setting.QUEUE_SIZE.exceeded("The identifiers of this connection take too much memory.");
        }
    }

    private CableChannel channel(String name) {
        for (CableChannel channel : shared.channels()) {
            if (channel.serves(name)) {
                return channel;
            }
        }
        throw Refusal.badRequest("There is no channel " + Text.excerpt(name) + ". Use the name in its @Channel.");
    }

    private void refuse(String identifier, Refusal refusal) {
        shared.counters().refusals.increment();
        connection.send(Frames.error(identifier, refusal));
    }

    private static Refusal asRefusal(Throwable failure) {
        if (failure instanceof Refusal refusal) {
            return refusal;
        }
        LOG.log(Level.WARNING, "A channel failed", Redacted.of(failure));
        return new Refusal(Refusal.Code.SERVER_ERROR, "The channel failed. See the server's log.");
    }

    private static String string(JsonObject object, String name, String what) {
        if (object.get(name) instanceof JsonString value) {
            return value.getString();
        }
        throw Refusal.badRequest(what + " must have the string \"" + name + "\".");
    }
}
