package io.liverecord.internal.capture;

import io.liverecord.Viewer;
import io.liverecord.internal.Text;
import org.jspecify.annotations.Nullable;

/**
 * One thing that a transaction tells the log. It is checked here, where the caller can still see the error, because a
 * note that the database refused would fail the commit.
 *
 * @param subject the root entity name for a change; otherwise the viewer's name, the stream or the client's name
 */
public record Note(
        EntryKind kind,
        String subject,
        @Nullable String key,
        @Nullable String stream,
        @Nullable String payload) {
    /** The width of the subject, key, stream and actor columns. */
    public static final int MAX_NAME_LENGTH = 1000;

    public static final int MAX_PAYLOAD_LENGTH = 1_000_000;

    public Note {
        check("name", subject, MAX_NAME_LENGTH);
        check("key", key, MAX_NAME_LENGTH);
        check("stream", stream, MAX_NAME_LENGTH);
        check("message", payload, MAX_PAYLOAD_LENGTH);
    }

    public static Note of(EntryKind kind, String subject) {
        return new Note(kind, subject, null, null, null);
    }

    public static Note of(EntryKind kind, String subject, String key) {
        return new Note(kind, subject, key, null, null);
    }

    /** For a change: the tag of the one tenant whose record it is. Null if it may be anybody's. */
    public @Nullable String tenantTag() {
        return payload;
    }

    /** For a change: whether it can be of the tenant with this tag. */
    public boolean mayConcern(@Nullable String tag) {
        return payload == null || payload.equals(tag);
    }

    /** For a REAUTHORIZE or a DISCONNECT, whose key is a tenant, or null for all. A viewer with no tenant is meant too. */
    public boolean isAbout(Viewer viewer) {
        return viewer.is(subject) && (key == null || viewer.tenant() == null || key.equals(viewer.tenant()));
    }

    /** Leaves out the payload, which may hold attribute values. */
    @Override
    public String toString() {
        return kind + " " + Text.excerpt(subject) + (key == null ? "" : " " + Text.excerpt(key));
    }

    static boolean fits(String name) {
        return name.length() <= MAX_NAME_LENGTH && name.indexOf(0) < 0;
    }

    private static void check(String what, @Nullable String text, int maxLength) {
        if (text != null && text.length() > maxLength) {
            throw new IllegalArgumentException(
                    "The " + what + " has " + text.length() + " characters, and the log takes " + maxLength + ".");
        }
        if (text != null && text.indexOf(0) >= 0) {
            throw new IllegalArgumentException("The " + what + " holds a NUL character, which the log cannot store.");
        }
    }
}
