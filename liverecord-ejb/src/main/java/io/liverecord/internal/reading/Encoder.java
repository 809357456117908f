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
        // Where each attribute's text ends, with its comma and label.
        int[] ends = new int[attributes.size()];
        out.setLength(0);
        out.append('{');
        for (int i = 0; i < ends.length; i++) {
            append(visible, attributes.get(i), row);
            ends[i] = out.length();
        }
        String json = out.append('}').toString();
        Op.Show put = Op.Show.put(row.key(), visible, Stamp.of(digest(json)), json);
        return recent == null ? new View(put) : withPatch(put, ends, recent);
    }

    /** Leaves the attribute out when the application's adapter or getter fails. */
    private void append(AttributeSet visible, Attribute attribute, Row row) {
        int start = out.length();
        try {
            visible.appendJson((start == 1 ? out : out.append(',')).append(attribute.label()), attribute, row.entity());
        } catch (Exception | AssertionError | LinkageError | StackOverflowError failure) {
            out.setLength(start);
            faults.inAttribute(row.key(), attribute, failure);
        }
    }

    private View withPatch(Op.Show put, int[] ends, RecentVersions versions) {
        String json = put.attributes();
        String[] marks = new String[ends.length];
        for (int i = 0; i < ends.length; i++) {
            marks[i] = markOf(json.substring(i == 0 ? 1 : ends[i - 1], ends[i]));
        }
        RecentVersions.Version last =
                versions.replace(put.key(), put.visible(), new RecentVersions.Version(put.stamp(), marks));
        if (last == null || last.stamp() == put.stamp() || List.of(marks).contains("")) {
            return new View(put);
        }
        // The first attribute is the id, which stays.
        out.setLength(0);
        out.append(json, 0, ends[0]);
        for (int i = 1; i < ends.length; i++) {
            if (!marks[i].equals(last.mark(i))) {
                out.append(json, ends[i - 1], ends[i]);
            }
        }
        return new View(put, last.stamp(), put.asPatch(out.append('}').toString()));
    }

    private String markOf(String text) {
        return text.length() <= LONGEST_REMEMBERED_VALUE ? text : "#" + digest(text);
    }

    private long digest(String text) {
        sha256.update(secret);
        return ByteBuffer.wrap(sha256.digest(text.getBytes(UTF_8))).getLong();
    }
}
