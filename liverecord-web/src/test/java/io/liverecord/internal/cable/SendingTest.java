package io.liverecord.internal.cable;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.JsonArray;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** G8, and the packing that keeps frames few. */
class SendingTest {
    private static final String MEGABYTE = "\"" + "x".repeat(1 << 20) + "\"";

    private final Rig rig = new Rig(Map.of());
    private final Rig.Client client = rig.connect("ann");
    private final Connection connection = client.connection;

    @Test
    void nothingIsWrittenOnTheSendersThreadAndWaitingListsShareAFrame() {
        connection.sendItems("a", List.of("1", "2"));
        connection.sendItems("a", List.of());
        connection.sendItems("a", List.of("3"));
        connection.sendItems("b", List.of("4"));
        connection.sendMessage("b", "5");
        connection.sendItems("b", List.of("6"));
        assertThat(client.frames).isEmpty();

        assertThat(client.say())
                .containsExactly(
                        Frames.message("a", "[1,2,3]"),
                        Frames.message("b", "[4]"),
                        Frames.message("b", "5"),
                        Frames.message("b", "[6]"));
    }

    @Test
    void longListsAreCutBetweenItemsAndLoseNone() {
        Random random = new Random(7);
        List<String> sent = new ArrayList<>();
        for (int list = 0; list < 300; list++) {
            List<String> items = IntStream.range(0, random.nextInt(40))
                    .mapToObj(i -> random.nextInt(1000) + "0".repeat(random.nextInt(999) == 0 ? 300_000 : 400))
                    .toList();
            sent.addAll(items);
            connection.sendItems("a", items);
            if (random.nextInt(60) == 0 && !rig.writes.isEmpty()) {
                rig.writes.remove().run();
            }
        }
        List<String> received = new ArrayList<>();
        for (String frame : client.say()) {
            List<String> items = List.of(
                    frame.substring(frame.indexOf('[') + 1, frame.length() - 2).split(","));
            assertThat(items.size() == 1 || frame.length() < Outbox.FRAME_SIZE + 100)
                    .isTrue();
            received.addAll(items);
        }
        assertThat(received.equals(sent)).isTrue();
        assertThat(rig.cable.counters().queuedBytes()).isZero();
    }

    @Test
    void aLargeItemLeavesInPartsThatAddUpToItAndSplitNoCharacter() {
        String item = "\"" + "\uD83D\uDE00".repeat(100_000) + "\\n\"";
        connection.allowParts("a");
        connection.sendItems("a", List.of("1", item, "2"));
        connection.sendItems("b", List.of(MEGABYTE));

        List<String> frames = client.say();

        StringBuilder whole = new StringBuilder();
        for (String frame : frames.subList(1, 5)) {
            JsonArray part = rig.cable
                    .json()
                    .object(new String(frame.getBytes(UTF_8), UTF_8), "A frame")
                    .getJsonArray("message")
                    .getJsonArray(0);
            assertThat(part.getString(0)).isEqualTo("part");
            whole.append(part.getString(1));
            assertThat(part.getBoolean(2, false)).isEqualTo(whole.length() == item.length());
        }
        assertThat(whole.toString().equals(item)).isTrue();
        assertThat(frames.get(0)).isEqualTo(Frames.message("a", "[1]"));
        assertThat(frames.get(5)).isEqualTo(Frames.message("a", "[2]"));
        assertThat(frames.get(6).equals(Frames.message("b", "[" + MEGABYTE + "]")))
                .isTrue();
        assertThat(rig.cable.counters().queuedBytes()).isZero();
    }

    @Test
    void aClientThatTakesMinutesForAnItemLargerThanItsQueueIsKeptWhileItReads() {
        connection.allowParts("a");
        client.stopReading();
        connection.sendItems("a", List.of("\"" + "x".repeat(16 << 20) + "\""));
        rig.settle();

        for (int second = 0; second < 200; second++) {
            connection.sendItems("a", List.of("1"));
            assertThat(connection.isWritable()).isFalse();
            client.readOne();
            rig.pass(1000);
        }
        client.resumeReading();

        assertThat(connection.isWritable()).isTrue();
        assertThat(client.frames)
                .filteredOn(frame -> frame.contains("\"part\""))
                .hasSize(257);
        assertThat(client.frames)
                .filteredOn(frame -> frame.contains("\"ping\""))
                .hasSizeGreaterThan(60);
    }

    @Test
    void aServerThatReportsInlineDoesNotDeepenTheStack() {
        IntStream.range(0, 100_000).forEach(i -> connection.send("0"));
        assertThat(client.say()).hasSize(100_000);
    }

    @Test
    void aPingOvertakesTheQueueEveryThreeSeconds() {
        client.stopReading();
        connection.send("1");
        connection.send("2");
        rig.pass(2999);
        rig.pass(1);
        client.resumeReading();
        assertThat(client.say()).containsExactly("1", "{\"type\":\"ping\",\"message\":1700000003}", "2");
        rig.pass(2999);
        assertThat(client.say()).isEmpty();
        rig.pass(1);
        assertThat(client.say()).containsExactly("{\"type\":\"ping\",\"message\":1700000006}");
    }

    @Test
    void oneMessageOverTheLimitPassesButAnOverfullQueueDropsOnlyItsClient() {
        Rig.Client other = rig.connect("bob");
        other.connection.sendMessage("a", MEGABYTE.repeat(9));
        assertThat(other.say()).hasSize(1);

        client.stopReading();
        for (int i = 0; i < 10; i++) {
            assertThat(connection.isOpen()).isTrue();
            connection.sendMessage("a", MEGABYTE);
            other.connection.sendMessage("a", MEGABYTE);
            assertThat(other.say()).hasSize(1);
        }
        assertThat(connection.isOpen()).isFalse();
        assertThat(client.closes).isEqualTo(1);
        assertThat(rig.cable.counters().drops()).isEqualTo(1);
        assertThat(rig.cable.counters().queuedBytes()).isZero();
    }

    @Test
    void aLargeValueIsNotCopiedAndPingsGoOnWhileItWaitsForAThread() {
        Outbox outbox = new Outbox();
        outbox.add("a", MEGABYTE);
        outbox.addItems("a", List.of(MEGABYTE, "1"), 0);
        assertThat(outbox.take().parts().get(1)).isSameAs(MEGABYTE);
        assertThat(outbox.take().parts().get(1)).isSameAs(MEGABYTE);

        connection.sendItems("a", List.of(MEGABYTE, "1"));
        rig.writes.remove().run();
        Runnable streamer = rig.streams.remove();
        rig.pass(3000);
        assertThat(client.say()).singleElement().asString().contains("ping");
        streamer.run();
        assertThat(client.say()).containsExactly(Frames.message("a", "[" + MEGABYTE + "]"), Frames.message("a", "[1]"));
    }

    @Test
    void aCrowdsPingsAreOneTaskAndABlockedOneHoldsTheOthersUpForOneTick() {
        List<Rig.Client> crowd =
                IntStream.range(0, 50).mapToObj(i -> rig.connect("viewer" + i)).toList();
        List<Integer> pinged = new ArrayList<>();
        client.onWrite = () -> {
            assertThat(rig.writes).isEmpty();
            rig.pass(100);
            crowd.forEach(other -> pinged.add(other.frames.size()));
        };
        rig.pass(3000);
        assertThat(pinged).hasSize(50).containsOnly(1);
    }

    @Test
    void aStallShorterThanThePingIntervalIsFoundOnTime() {
        Rig impatient = new Rig(Map.of("liverecord.stall-timeout", "500ms"));
        Rig.Client slow = impatient.connect("ann");
        impatient.pass(100);
        impatient.pass(100);
        slow.stopReading();
        slow.connection.send("1");
        impatient.settle();

        impatient.pass(499);
        assertThat(slow.closes).isZero();
        impatient.pass(1);
        assertThat(slow.closes).isOne();
    }

    @Test
    void theWatchdogDropsAWriteThatDoesNotEndEvenAGoodbye() {
        Rig.Client leaving = rig.connect("bob");
        client.stopReading();
        leaving.stopReading();
        connection.send("1");
        leaving.connection.disconnect(Goodbye.DISCONNECT);
        rig.settle();

        rig.pass(29_999);
        assertThat(client.closes + leaving.closes).isZero();
        rig.pass(1);
        assertThat(List.of(client.closes, leaving.closes)).containsOnly(1);
        assertThat(rig.cable.isEmpty()).isTrue();
    }

    @Test
    void aLoadIsWokenWhenThereIsRoomOrTheConnectionEnds() {
        AtomicInteger woken = new AtomicInteger();
        connection.whenWritable(woken::incrementAndGet);
        assertThat(woken).hasValue(1);

        client.stopReading();
        connection.send("1");
        connection.send(MEGABYTE);
        connection.whenWritable(woken::incrementAndGet);
        rig.settle();
        assertThat(connection.isWritable()).isFalse();
        assertThat(woken).hasValue(1);
        client.resumeReading();
        assertThat(woken).hasValue(2);

        connection.send(MEGABYTE);
        connection.whenWritable(woken::incrementAndGet);
        connection.lost();
        assertThat(woken).hasValue(3);
        assertThat(connection.isWritable()).isFalse();
    }

    @Test
    void tasksThatPileUpCountTowardsTheLimit() {
        IntStream.range(0, 10).forEach(i -> connection.execute(1 << 20, () -> {}));
        assertThat(connection.isOpen()).isFalse();
    }

    @Test
    void anIdleConnectionTakesUnderEightKilobytes() {
        Rig crowded = new Rig(Map.of(), new EchoChannel());
        List<Rig.Client> clients = new ArrayList<>();
        long before = usedHeap();
        for (int i = 0; i < 10_000; i++) {
            Rig.Client idle = crowded.connect(crowded.admission("viewer-" + i));
            idle.say(Rig.command("subscribe", EchoChannel.ID));
            clients.add(idle);
        }
        long each = (usedHeap() - before) / clients.size();
        assertThat(each).isLessThan(8 * 1024);
        assertThat(crowded.cable.counters().connections()).isEqualTo(10_000);
    }

    private static long usedHeap() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
