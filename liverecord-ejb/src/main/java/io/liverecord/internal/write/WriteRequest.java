package io.liverecord.internal.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.Text;
import io.liverecord.internal.log.Receipts;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.viewer.Caller;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import jakarta.persistence.EntityManager;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a client asks to write.
 *
 * @param id null to create
 * @param attributes null to destroy
 */
public record WriteRequest(
        Caller viewer,
        String model,
        @Nullable String id,
        @Nullable JsonObject attributes,
        @Nullable String idempotencyKey,
        Delivery delivery) {
    /** SHA-256 in hexadecimal. */
    static final int FINGERPRINT_LENGTH = 64;

    private static final Pattern FROM_CLIENT = Pattern.compile("([\\w-]{1,64})\\.\\d+(/\\d+)?");

    public WriteRequest {
        if (idempotencyKey != null && !idempotencyKey.matches("[ -~]{1,200}")) {
            throw Refusal.badRequest("The Idempotency-Key must be 1 to 200 printable ASCII characters.");
        }
    }

    public WriteRequest(
            Caller viewer, String model, @Nullable String id, @Nullable JsonObject attributes, @Nullable String key) {
        this(viewer, model, id, attributes, key, Delivery.PLAIN);
    }

    WriteRequest with(@Nullable String otherId, @Nullable JsonObject otherAttributes) {
        return new WriteRequest(viewer, model, otherId, otherAttributes, idempotencyKey, delivery);
    }

    /** Names this write among all viewers' writes. */
    @Nullable
    String receiptKey() {
        String name = viewer.name();
        String tenant = viewer.tenant();
        String author =
                (tenant == null ? "" : "tenant " + Text.json(tenant)) + (name == null ? "null" : Text.json(name));
        return idempotencyKey == null ? null : digest(author + idempotencyKey);
    }

    /** The outcome of this write, if it has committed. A node that knows no tenants leaves them out of the key. */
    @Nullable
    String findOutcome(EntityManager manager) {
        String key = receiptKey();
        String outcome = key == null ? null : Receipts.find(manager, key);
        return outcome != null || viewer.tenant() == null
                ? outcome
                : new WriteRequest(viewer.inTenant(null), model, id, attributes, idempotencyKey).findOutcome(manager);
    }

    /** The client whose socket is to hear of this write. */
    @Nullable
    String client() {
        if (delivery.client() != null) {
            return delivery.client();
        }
        Matcher parts = FROM_CLIENT.matcher(idempotencyKey == null ? "" : idempotencyKey);
        return parts.matches() ? parts.group(1) : null;
    }

    /** Tells a retry from another write with the same key. By the time of a retry, a client may know a newer version. */
    String fingerprint(Model target) {
        Map<String, JsonValue> sorted = new TreeMap<>(attributes == null ? Map.of() : attributes);
        Attribute version = target.version();
        if (version != null) {
            sorted.remove(version.wireName());
        }
        return digest(String.join(
                "\n",
                delivery.together() == 0 ? idempotencyKey : idempotencyKey + " of " + delivery.together(),
                model,
                id == null ? "" : Text.json(id),
                attributes == null ? "" : sorted.toString()));
    }

    private static String digest(String text) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
