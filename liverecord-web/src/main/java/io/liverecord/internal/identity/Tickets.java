package io.liverecord.internal.identity;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.liverecord.internal.cable.Admission;
import io.liverecord.internal.cable.Time;
import jakarta.json.JsonObject;
import jakarta.json.JsonReader;
import jakarta.json.JsonString;
import jakarta.json.spi.JsonProvider;
import java.io.ByteArrayInputStream;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** Carries an identity from a request with a header to a socket without one. Signed, so any node can read it. */
public final class Tickets {
    private static final long LIFE_MILLIS = 30_000;
    private static final String ALGORITHM = "HmacSHA256";

    /** The secret may sign other things, and a later format must not be read as this one. */
    private static final String PURPOSE = "liverecord-ticket-1:";

    private final JsonProvider json = JsonProvider.provider();
    private final Callers callers;
    private final Supplier<String> secrets;
    private final Time time;
    private @Nullable SecretKeySpec key;
    private long keyReadAt;

    public Tickets(Callers callers, Supplier<String> secrets, Time time) {
        this.callers = callers;
        this.secrets = secrets;
        this.time = time;
    }

    public String issue(Admission admission) {
        var claims = json.createObjectBuilder()
                .add("name", Objects.requireNonNull(admission.viewer().name()))
                .add("roles", json.createArrayBuilder(admission.viewer().roles()))
                .add("since", admission.since())
                .add("expires", admission.expires());
        if (admission.viewer().tenant() != null) {
            claims.add("tenant", admission.viewer().tenant());
        }
        if (admission.signedInBySession() && admission.sessionId() != null) {
            claims.add("session", admission.sessionId());
        }
        String payload = encode(claims.build().toString().getBytes(UTF_8));
        return payload + "." + signature(payload);
    }

    /** Null unless the ticket is genuine. One that is too old gives an admission that has expired. */
    public @Nullable Admission redeem(String ticket) {
        String[] parts = ticket.split("\\.", -1);
        if (parts.length != 2
                || !MessageDigest.isEqual(signature(parts[0]).getBytes(UTF_8), parts[1].getBytes(UTF_8))) {
            return null;
        }
        JsonObject claims;
        try (JsonReader reader = json.createReader(
                new ByteArrayInputStream(Base64.getUrlDecoder().decode(parts[0])))) {
            claims = reader.readObject();
        }
        long since = claims.getJsonNumber("since").longValue();
        boolean fresh = Math.abs(time.epochMillis() - since) <= LIFE_MILLIS;
        return new Admission(
                callers.caller(
                                claims.getString("name"),
                                Set.copyOf(claims.getJsonArray("roles").getValuesAs(JsonString::getString)))
                        .inTenant(claims.getString("tenant", null)),
                since,
                fresh ? claims.getJsonNumber("expires").longValue() : 0,
                claims.getString("session", null),
                claims.containsKey("session"));
    }

    private String signature(String payload) {
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(key());
            return encode(mac.doFinal((PURPOSE + payload).getBytes(UTF_8)));
        } catch (GeneralSecurityException impossible) {
            throw new IllegalStateException("Every Java runtime has " + ALGORITHM, impossible);
        }
    }

    /** Read again now and then, because a restored database has another secret. */
    private synchronized SecretKeySpec key() {
        if (key == null || time.steadyMillis() - keyReadAt > LIFE_MILLIS) {
            key = new SecretKeySpec(secrets.get().getBytes(UTF_8), ALGORITHM);
            keyReadAt = time.steadyMillis();
        }
        return key;
    }

    private static String encode(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }
}
