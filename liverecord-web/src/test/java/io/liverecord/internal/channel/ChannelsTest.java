package io.liverecord.internal.channel;

import static io.liverecord.internal.cable.Rig.command;
import static io.liverecord.internal.cable.Rig.message;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.Channel;
import io.liverecord.Subscription;
import io.liverecord.internal.Mistakes;
import io.liverecord.internal.cable.Frames;
import io.liverecord.internal.cable.Rig;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.stream.MessageJson;
import io.liverecord.internal.stream.StreamNames;
import io.liverecord.internal.viewer.Caller;
import jakarta.annotation.security.RolesAllowed;
import jakarta.json.JsonObject;
import jakarta.persistence.Entity;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class ChannelsTest {
    private static final String ID = "{\"channel\":\"Scripted\"}";

    private final List<String> events = new ArrayList<>();
    private final Streams streams = new Streams();
    private final MessageJson json = new MessageJson(Settings.of(Map.of("liverecord.naming", "snake_case")));
    private final Rig rig = new Rig(
            Map.of(),
            new Channels(
                    ChannelExtension.describe(List.of(Scripted.class, ForAdmins.class), new Mistakes()),
                    new PlainObjects(),
                    streams,
                    json));
    private final Rig.Client client = rig.connect("ann");
    private Consumer<Subscription> whenSubscribed = subscription -> {};
    private StreamFeeds feeds = StreamFeeds.NONE;
    private Subscription kept;

    @Test
    void whatIsTransmittedWhileSubscribingPrecedesTheConfirmationAndBroadcastsFollowIt() {
        whenSubscribed = subscription -> {
            subscription.streamFrom("a");
            broadcast("a", "2");
            subscription.transmit(1);
        };
        assertThat(client.say(command("subscribe", ID)))
                .map(frame -> frame.substring(frame.lastIndexOf(':') + 1))
                .containsExactly("1}", "\"confirm_subscription\"}", "2}");
    }

    @Test
    void callbacksChangeOrDropMessagesOffThePublishersThreadAndInOrder() {
        subscribe();
        kept.streamFrom("plain");
        kept.streamFrom("plain");
        kept.streamFrom("changed", value -> {
            events.add("callback");
            return value.toString().equals("0") ? null : List.of(10 / Integer.parseInt(value.toString()));
        });
        broadcast("changed", "5");
        broadcast("plain", "1");
        broadcast("changed", "0");
        broadcast("changed", "true");
        broadcast("other", "3");
        broadcast("plain", "4");
        assertThat(events).isEmpty();
        assertThat(client.say()).isEqualTo(messages("[2]", "1", "4"));
    }

    @Test
    void stoppingAStreamAlsoStopsWhatIsOnItsWay() {
        subscribe();
        kept.streamFrom("a");
        kept.streamFrom("b");
        kept.streamFor("book");
        broadcast("a", "1");
        broadcast("b", "2");
        streams.publish("entity book", viewer -> "\"" + viewer.name() + "\"");
        kept.stopStreamFrom("a");
        assertThat(client.say()).isEqualTo(messages("2", "\"ann\""));
        kept.stopStreamFor("book");
        assertThat(streams.names()).containsExactly(StreamNames.named("b"));
        kept.stopAllStreams();
        assertThat(streams.names()).isEmpty();
    }

    @Test
    void aRejectionWhileSubscribingSilencesTheChannelAndSkipsItsLastHook() {
        whenSubscribed = subscription -> {
            subscription.streamFrom("a");
            subscription.streamForOrReject(null);
            subscription.streamFrom("b");
            subscription.transmit("secret");
        };
        List<String> answers = client.say(command("subscribe", ID));
        assertThat(answers).hasSize(2).endsWith(Frames.rejection(ID));
        assertThat(answers.get(0)).contains("forbidden");
        assertThat(streams.names()).isEmpty();
        assertThat(events).containsExactly("destroyed");
    }

    @Test
    void aLaterRejectionEndsThatSubscriptionAndNoSuccessor() {
        subscribe();
        Subscription first = kept;
        first.reject();
        assertThat(client.say()).hasSize(2).endsWith(Frames.rejection(ID));
        assertThat(events).containsExactly("unsubscribed", "destroyed");

        subscribe();
        first.reject();
        first.transmit(1);
        assertThat(client.say()).isEmpty();
    }

    @Test
    void onlyMarkedMethodsAreActionsAndTheirDataIsBound() {
        subscribe();
        assertThat(client.say(message(ID, "{\"action\":\"add\",\"first_number\":2}"), message(ID, "{\"n\":1}")))
                .isEqualTo(messages("{\"first_number\":3}", "{\"n\":1}"));
        for (String action : List.of("\"increment\"", "\"unmarked\"", "\"joined\"", "\"getClass\"", "7")) {
            assertThat(client.say(message(ID, "{\"action\":" + action + "}")).get(0))
                    .contains("bad_request");
        }
        assertThat(client.say(message(ID, "{\"action\":\"add\",\"first_number\":\"x\"}"))
                        .get(0))
                .contains("bad_request");
        assertThat(client.say(message(ID, "{\"action\":\"guarded\"}")).get(0)).contains("forbidden");
        assertThat(events).isEmpty();
    }

    @Test
    void aRoleGuardsAChannelWhoseHooksAreInherited() {
        String identifier = "{\"channel\":\"Admin::Channel\"}";
        assertThat(client.say(command("subscribe", identifier))).endsWith(Frames.rejection(identifier));
        assertThat(kept).isNull();
        rig.connect("bob", "admin").say(command("subscribe", identifier));
        assertThat(kept.viewer().name()).isEqualTo("bob");
    }

    @Test
    void anEntityIsNoMessage() {
        assertThatThrownBy(() -> json.write(Map.of("books", List.of(new Secret()))))
                .hasMessageContaining("no policy applies");
    }

    @Test
    void anyTextNamesItsOwnStream() {
        List<String> names = List.of("a", "a\0", "\ud83d", "\ud83e", "x".repeat(5000), "x".repeat(5001));
        assertThat(names)
                .map(StreamNames::named)
                .doesNotHaveDuplicates()
                .allMatch(name -> name.matches("[ -~]{1,200}"));
    }

    @Test
    void mistakesAreNamedWithTheirFixes() {
        Mistakes mistakes = new Mistakes();
        ChannelExtension.describe(List.of(Scripted.class, Mistaken.class, Reserved.class), mistakes);
        assertThatThrownBy(mistakes::throwIfAny)
                .hasMessageContainingAll(
                        "are both the channel \"Scripted\"",
                        "hidden is a method of a channel. Make it public",
                        "two actions named \"hidden\"",
                        "2 methods with @Channel.Subscribed",
                        "Gather its other parameters in a record",
                        "a name in LiveRecord::");
    }

    private void subscribe() {
        assertThat(client.say(command("subscribe", ID)))
                .singleElement()
                .asString()
                .contains("confirm");
    }

    private void broadcast(String stream, String message) {
        streams.publish(StreamNames.named(stream), viewer -> message);
    }

    private static List<String> messages(String... values) {
        return List.of(values).stream().map(value -> Frames.message(ID, value)).toList();
    }

    private final class PlainObjects implements ChannelContext {
        @Override
        public Handle create(ChannelType channel) {
            Object bean = channel.type() == Scripted.class ? new Scripted() : new ForAdmins();
            return new Handle(bean, () -> events.add("destroyed"));
        }

        @Override
        public void run(Caller viewer, Runnable code) {
            code.run();
        }

        @Override
        public StreamFeeds feeds() {
            return feeds;
        }

        @Override
        public String streamOf(ChannelType channel, Object entity) {
            return "entity " + entity;
        }
    }

    public record Sum(int firstNumber) {}

    @Entity
    static class Secret {}

    @Channel
    class Scripted {
        @Channel.Subscribed
        public void joined(Subscription subscription) {
            kept = subscription;
            whenSubscribed.accept(subscription);
        }

        @Channel.Unsubscribed
        public void left() {
            events.add("unsubscribed");
        }

        @Channel.Action("add")
        public Sum increment(Sum sum) {
            return new Sum(sum.firstNumber() + 1);
        }

        @Channel.Action
        public JsonObject receive(JsonObject data) {
            return data;
        }

        @Channel.Action
        public void guarded() {
            throw new IllegalStateException(new SecurityException());
        }

        public void unmarked() {
            events.add("unmarked");
        }
    }

    @Channel("Admin::Channel")
    @RolesAllowed("admin")
    class ForAdmins extends Scripted {}

    @Channel("LiveRecord::Mine")
    static class Reserved {}

    @Channel("Scripted")
    static class Mistaken {
        @Channel.Action
        void hidden() {}

        @Channel.Action("hidden")
        @Channel.Subscribed
        public void one(String text) {}

        @Channel.Subscribed
        public void two() {}
    }
}
