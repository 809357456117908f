package io.liverecord.test;

import jakarta.json.Json;
import jakarta.json.JsonArray;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The client's side of the sync channel: the records that the server has sent, and each subscription's members. */
final class Replica {
    private record Key(String model, String id) {}

    private record Count(long matches, boolean isExact) {}

    private final Map<Key, JsonObject> records = new HashMap<>();
    private final Map<Integer, View> queries = new HashMap<>();
    private final Map<Key, View> follows = new HashMap<>();
    private final Map<Integer, List<JsonArray>> stages = new HashMap<>();
    private final List<JsonArray> collected = new ArrayList<>();

    /** One subscription. */
    final class View {
        private final String model;
        private final List<String> members = new ArrayList<>();
        private final long offset;
        private final boolean isQuery;
        private @Nullable Count counted;
        private boolean loaded;
        private @Nullable String refusal;

        private View(String model, long offset, boolean isQuery) {
            this.model = model;
            this.offset = offset;
            this.isQuery = isQuery;
        }

        boolean isLoaded() {
            if (refusal != null) {
                throw new AssertionError("The server refused the subscription to " + model + ". " + refusal);
            }
            return loaded;
        }

        List<JsonObject> records() {
            return members.stream()
                    .map(id -> records.get(new Key(model, id)))
                    .filter(Objects::nonNull)
                    .toList();
        }

        /** Where the server sends no count, a window that has records proves that those before it exist too. */
        long count() {
            if (counted != null) {
                return counted.matches();
            }
            int shown = records().size();
            return shown == 0 ? 0 : offset + shown;
        }

        boolean countIsExact() {
            return counted == null ? !isQuery : counted.isExact();
        }

        @Override
        public String toString() {
            if (!loaded) {
                return model + " has not loaded.";
            }
            return "The records of " + model + " are " + records() + ", of " + (countIsExact() ? "" : "at least ")
                    + count() + ".";
        }
    }

    View query(int sid, String model, long offset) {
        return queries.computeIfAbsent(sid, unused -> new View(model, offset, true));
    }

    View follow(String model, String id) {
        return follows.computeIfAbsent(new Key(model, id), unused -> {
            View view = new View(model, 0, false);
            view.members.add(id);
            return view;
        });
    }

    void reset() {
        records.clear();
        stages.clear();
        collected.clear();
        queries.values().forEach(view -> view.members.clear());
        queries.values().forEach(view -> view.counted = null);
        queries.values().forEach(view -> view.loaded = false);
        follows.values().forEach(view -> view.loaded = false);
    }

    /** Returns whether the operation ended a transaction, which is then applied. */
    boolean receive(JsonArray operation) {
        switch (operation.getString(0)) {
            case "commit" -> {
                collected.forEach(this::apply);
                collected.clear();
                return true;
            }
            case "stage" -> {
                stages.computeIfAbsent(operation.getInt(1), unused -> new ArrayList<>())
                        .addAll(collected);
                collected.clear();
            }
            case "unstage" ->
                collected.addAll(Objects.requireNonNullElse(stages.remove(operation.getInt(1)), List.of()));
            case "error" -> {
                if (operation.isNull(1)) {
                    throw new AssertionError("The server ended the session. " + reason(operation, 2));
                }
                collected.add(operation);
            }
            default -> collected.add(operation);
        }
        return false;
    }

    private void apply(JsonArray operation) {
        switch (operation.getString(0)) {
            case "put" -> records.put(keyOfRecord(operation), operation.getJsonObject(3));
            case "patch" -> records.merge(keyOfRecord(operation), operation.getJsonObject(3), Replica::patched);
            case "destroy", "hide", "release" -> records.remove(new Key(operation.getString(1), id(operation.get(2))));
            case "followed" -> followed(operation).forEach(view -> view.loaded = true);
            case "unfollowed" -> followed(operation).forEach(view -> view.refusal = reason(operation, 3));
            case "splice" -> splice(queried(operation).members, operation);
            case "count" ->
                queried(operation).counted =
                        new Count(operation.getJsonNumber(2).longValue(), operation.getBoolean(3, true));
            case "ready" -> queried(operation).loaded = true;
            case "error" -> queried(operation).refusal = reason(operation, 2);
            default -> {}
        }
    }

    private View queried(JsonArray operation) {
        return Objects.requireNonNull(queries.get(operation.getInt(1)));
    }

    private List<View> followed(JsonArray operation) {
        return ids(operation.get(2)).stream()
                .map(id -> follow(operation.getString(1), id))
                .toList();
    }

    private static void splice(List<String> members, JsonArray operation) {
        members.removeAll(ids(operation.get(2)));
        for (JsonArray run : operation.getJsonArray(3).getValuesAs(JsonArray.class)) {
            members.addAll(run.getInt(0), ids(run.get(1)));
        }
    }

    private static JsonObject patched(JsonObject record, JsonObject changes) {
        JsonObjectBuilder patched = Json.createObjectBuilder(record);
        changes.forEach(patched::add);
        return patched.build();
    }

    private static Key keyOfRecord(JsonArray operation) {
        return new Key(operation.getString(1), id(operation.getJsonObject(3).getValue("/id")));
    }

    private static List<String> ids(JsonValue list) {
        return list.asJsonArray().stream().map(Replica::id).toList();
    }

    private static String id(JsonValue id) {
        return id instanceof JsonString text ? text.getString() : id.toString();
    }

    private static String reason(JsonArray operation, int codeAt) {
        return operation.getString(codeAt) + ": " + operation.getString(codeAt + 1);
    }
}
