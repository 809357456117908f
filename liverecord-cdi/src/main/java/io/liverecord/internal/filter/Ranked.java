package io.liverecord.internal.filter;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.liverecord.internal.model.Key;
import java.math.BigInteger;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A record's key and the values that place it in a {@link Sort}. Small enough to keep for a whole window. */
public final class Ranked {
    private static final int LONGEST_KEPT_TEXT = 64;
    private static final @Nullable Object[] NO_VALUES = {};

    private final Key key;
    private final @Nullable Object[] values;
    private final int beforeId;

    /** Java only ever asks whether two texts are equal, which a digest answers. */
    private record LongText(BigInteger digest) {}

    Ranked(Key key, @Nullable Object[] values, int beforeId) {
        this.key = key;
        this.values = values.length == 0 ? NO_VALUES : values;
        this.beforeId = beforeId;
        for (int i = 0; i < values.length; i++) {
            if (values[i] instanceof String text && text.length() > LONGEST_KEPT_TEXT) {
                values[i] = digest(text);
            }
        }
    }

    public Key key() {
        return key;
    }

    /** Whether the two tie on everything but the id. */
    public boolean sameValues(Ranked other) {
        return Arrays.equals(values, 0, beforeId, other.values, 0, other.beforeId);
    }

    @Nullable
    Object value(int term) {
        return values[term];
    }

    private static LongText digest(String text) {
        try {
            return new LongText(
                    new BigInteger(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8))));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public String toString() {
        return key.toString();
    }
}
