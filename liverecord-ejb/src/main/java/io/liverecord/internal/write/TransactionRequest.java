package io.liverecord.internal.write;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.Text;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.viewer.Caller;
import jakarta.json.JsonArray;
import jakarta.json.JsonNumber;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes that commit together. Each has a receipt of its own, under the request's key and its place in the list, so a
 * retry is answered as a retry of each.
 */
public final class TransactionRequest {
    private static final Set<String> FIELDS = Set.of("method", "model", "id", "temporaryId", "attributes");

    /** Leaves room for a write's place. */
    private static final int LONGEST_KEY = 180;

    private record Part(WriteRequest request, @Nullable String temporaryId) {}

    private final List<Part> parts = new ArrayList<>();

    /** @throws Refusal unless the body is a list of writes within the limit */
    public TransactionRequest(
            Caller viewer, JsonObject body, @Nullable String key, Delivery delivery, Settings settings) {
        if (body.size() != 1 || !(body.get("writes") instanceof JsonArray writes) || writes.isEmpty()) {
            throw Refusal.badRequest("The body must have only \"writes\", a list of at least one write.");
        }
        int most = settings.number(Setting.WRITES_PER_TRANSACTION);
        if (writes.size() > most) {
            throw Setting.WRITES_PER_TRANSACTION.exceeded("The transaction has more than " + most + " writes.");
        }
        if (key != null && (key.isEmpty() || key.length() > LONGEST_KEY)) {
            throw Refusal.badRequest("A transaction's Idempotency-Key must have 1 to " + LONGEST_KEY + " characters.");
        }
        Set<String> temporaryIds = new HashSet<>();
        for (JsonValue write : writes) {
            String partKey = key == null ? null : key + "/" + parts.size();
            Part part = read(write, viewer, partKey, delivery.inTransactionOf(writes.size()));
            if (part.temporaryId != null && !temporaryIds.add(part.temporaryId)) {
                throw malformed("has the temporaryId of an earlier one");
            }
            parts.add(part);
        }
    }

    /** The transaction has committed if this write has. */
    public WriteRequest first() {
        return parts.get(0).request;
    }

    List<String> models() {
        return parts.stream().map(part -> part.request.model()).distinct().toList();
    }

    /** Makes the writes in order, each with the real ids of the records that earlier ones created. */
    List<Written> run(Function<String, Model> models, Function<WriteRequest, Written> apply) {
        TemporaryIds ids = new TemporaryIds();
        Map<Key, JsonValue> checkedVersions = new HashMap<>();
        List<Written> outcomes = new ArrayList<>();
        for (Part part : parts) {
            WriteRequest request = ids.resolve(part.request);
            Written written = apply.apply(withoutCheckedVersion(request, models, checkedVersions));
            if (part.temporaryId != null) {
                ids.add(part.temporaryId, written.key());
            }
            outcomes.add(written);
        }
        return outcomes;
    }

    /** Two changes of one record name the same version, which the first of them has checked and then raised. */
    private static WriteRequest withoutCheckedVersion(
            WriteRequest request, Function<String, Model> models, Map<Key, JsonValue> checked) {
        Model model = models.apply(request.model());
        Attribute version = model.version();
        JsonObject attributes = request.attributes();
        String id = request.id();
        if (version == null || attributes == null || id == null || !attributes.containsKey(version.wireName())) {
            return request;
        }
        JsonValue given = Objects.requireNonNull(attributes.get(version.wireName()));
        if (!given.equals(checked.putIfAbsent(model.parseKey(id), given))) {
            return request;
        }
        return request.with(
                id,
                TemporaryIds.JSON
                        .createObjectBuilder(attributes)
                        .remove(version.wireName())
                        .build());
    }

    private Part read(JsonValue value, Caller viewer, @Nullable String key, Delivery delivery) {
        if (!(value instanceof JsonObject write)) {
            throw malformed("must be an object");
        }
        for (String name : write.keySet()) {
            if (!FIELDS.contains(name)) {
                throw malformed("has the unknown field " + Text.excerpt(name));
            }
        }
        String method = write.getString("method", "");
        if (!Set.of("POST", "PATCH", "DELETE").contains(method)) {
            throw malformed("needs a \"method\": POST, PATCH or DELETE");
        }
        if (!(write.get("model") instanceof JsonString model)) {
            throw malformed("needs the name of a \"model\"");
        }
        boolean creates = method.equals("POST");
        String id = idOf(write.get("id"));
        if (creates ? write.containsKey("id") : id == null) {
            throw malformed("needs an \"id\" for PATCH and DELETE, and none for POST");
        }
        JsonObject attributes = write.get("attributes") instanceof JsonObject given ? given : null;
        if (method.equals("DELETE") ? write.containsKey("attributes") : attributes == null) {
            throw malformed("needs an object of \"attributes\" for POST and PATCH, and none for DELETE");
        }
        String temporaryId = write.getString("temporaryId", "");
        if (write.containsKey("temporaryId") && !(creates && temporaryId.startsWith("~"))) {
            throw malformed("may have a \"temporaryId\" only for POST, as text that starts with ~");
        }
        return new Part(
                new WriteRequest(viewer, model.getString(), id, attributes, key, delivery),
                temporaryId.isEmpty() ? null : temporaryId);
    }

    private static @Nullable String idOf(@Nullable JsonValue id) {
        if (id instanceof JsonString text) {
            return text.getString();
        }
        return id instanceof JsonNumber ? id.toString() : null;
    }

    private Refusal malformed(String problem) {
        return Refusal.badRequest("The write at index " + parts.size() + " " + problem + ".");
    }
}
