package io.liverecord.internal.sync;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A place in one database's log. Its text starts with a format version, and every version stays readable. */
public record Cursor(String epoch, long position) {
    /** Belongs to no log, so a client that shows it reloads. */
    public static final Cursor UNKNOWN = new Cursor("", 0);

    private static final Pattern VERSION_1 = Pattern.compile("1\\.([^.]{1,64})\\.(\\d{1,18})");

    public static Cursor parse(@Nullable String text) {
        Matcher parts = VERSION_1.matcher(text == null ? "" : text);
        return parts.matches() ? new Cursor(parts.group(1), Long.parseLong(parts.group(2))) : UNKNOWN;
    }

    public String text() {
        return "1." + epoch + "." + position;
    }
}
