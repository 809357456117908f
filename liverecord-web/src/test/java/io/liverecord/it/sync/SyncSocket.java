package io.liverecord.it.sync;

import io.liverecord.it.harness.CableSocket;
import io.liverecord.it.harness.Caller;
import jakarta.json.JsonArray;
import jakarta.json.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/** Autoloads one drawer's purses over a raw socket, and replays the frames into the coins of each purse. */
final class SyncSocket implements AutoCloseable {
    private static final String CHANNEL = "{\"channel\":\"LiveRecord::SyncChannel\",\"version\":1}";

    private final CableSocket socket;

    SyncSocket(Caller caller, String drawer) {
        this(caller, drawer, "null", "\"reload\":true");
    }

    /** @param cursor JSON */
    SyncSocket(Caller caller, String drawer, String cursor, String option) {
        socket = caller.cable();
        socket.subscribe(CHANNEL);
        socket.perform(CHANNEL, """
                {"action":"sync","ops":[["hello",%s,"it"],
                  ["open",1,{"kind":"autoload","model":"Purse","where":{"drawer_eq":"%s"},%s}],["end"]]}""".formatted(cursor, drawer, option));
        await(coins -> true);
    }

    /** What the client had after each commit. */
    List<Map<String, Integer>> states() {
        List<Map<String, Integer>> states = new ArrayList<>();
        Map<String, Integer> coins = new TreeMap<>();
        for (JsonArray op : ops()) {
            switch (op.getString(0)) {
                case "put", "patch" -> {
                    JsonObject purse = op.getJsonObject(3);
                    coins.put(purse.getString("id"), purse.getInt("coins"));
                }
                case "destroy", "hide", "release" -> coins.remove(op.getString(2));
                case "commit" -> states.add(new TreeMap<>(coins));
                default -> {}
            }
        }
        return states;
    }

    void await(Predicate<Map<String, Integer>> condition) {
        socket.awaitUntil(frames -> {
            List<Map<String, Integer>> states = states();
            return !states.isEmpty() && condition.test(states.get(states.size() - 1));
        });
    }

    /** As JSON. */
    String cursor() {
        return ops().stream()
                .filter(op -> op.getString(0).equals("commit"))
                .reduce((earlier, later) -> later)
                .orElseThrow()
                .get(1)
                .toString();
    }

    String rawFrames() {
        return socket.frames().toString();
    }

    @Override
    public void close() {
        socket.close();
    }

    private List<JsonArray> ops() {
        return socket.messages(CHANNEL).stream()
                .flatMap(message -> message.asJsonArray().getValuesAs(JsonArray.class).stream())
                .toList();
    }
}
