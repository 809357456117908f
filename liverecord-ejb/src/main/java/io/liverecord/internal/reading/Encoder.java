package io.liverecord.internal.reading;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.sync.Op;
import io.liverecord.internal.sync.Stamp;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the visible attributes of a row into JSON, a stamp and, where its last version is remembered, a patch. */
final class Encoder {
    private static final int LONGEST_REMEMBERED_VALUE = 100;

    private final MessageDigest sha256;
    private final byte[] secret;
    private final @Nullable RecentVersions recent;
    private final Faults faults;
    private final StringBuilder out = new StringBuilder();

    /** @param secret keeps a writer from choosing two values with one stamp, which would hide the change between them */
    Encoder(String secret, @Nullable RecentVersions recent, Faults faults) {
        try {
            this.sha256 = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
        this.secret = secret.getBytes(UTF_8);
        this.recent = recent;
        this.faults = faults;
    }

    View encode(Row row, AttributeSet visible) {
        List<Attribute> attributes = visible.travelling();
        @Nullable String[] values = new String[attributes.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = valueOf(attributes.get(i), row);
        }
        String json = object(attributes, values);
        long stamp = Stamp.of(digest(json));
        Op.Show put = Op.Show.put(row.key(), visible, stamp, json);
        if (recent == null) {
            return new View(put);
        }
        String[] marks = new String[values.length];
        for (int i = 0; i < values.length; i++) {
            marks[i] = markOf(values[i]);
        }
        RecentVersions.Version last = recent.replace(row.key(), visible, new RecentVersions.Version(stamp, marks));
        if (last == null || last.stamp() == stamp || List.of(marks).contains("")) {
            return new View(put);
        }
        // The first value is the id, which stays.
        for (int i = 1; i < values.length; i++) {
            if (marks[i].equals(last.mark(i))) {
                values[i] = null;
            }
        }
        return new View(put, last.stamp(), put.asPatch(object(attributes, values)));
    }

    /** Null, so that the attribute is left out, when the application's adapter or getter fails. */
    private @Nullable String valueOf(Attribute attribute, Row row) {
        try {
            return attribute.json(row.entity());
        } catch (RuntimeException failure) {
            faults.inAttribute(row.key().model(), attribute, failure);
            return null;
        }
    }

    private String markOf(@Nullable String value) {
        if (value == null) {
            return "";
        }
        return value.length() <= LONGEST_REMEMBERED_VALUE ? value : "#" + digest(value);
    }

    private String object(List<Attribute> attributes, @Nullable String[] values) {
        out.setLength(0);
        out.append('{');
        for (int i = 0; i < values.length; i++) {
            if (values[i] != null) {
                (out.length() == 1 ? out : out.append(','))
                        .append(attributes.get(i).label())
                        .append(values[i]);
            }
        }
        return out.append('}').toString();
    }

    private long digest(String text) {
        sha256.update(secret);
        return ByteBuffer.wrap(sha256.digest(text.getBytes(UTF_8))).getLong();
    }
}
