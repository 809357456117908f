package io.liverecord.internal;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Keeps text as text in JSON, HTML, messages and logs. */
public final class Text {
    private static final int EXCERPT_LENGTH = 80;
    private static final int LETTERS_PER_SLIP = 5;

    private Text() {}

    /** The text as a JSON string. Frames are joined from shared fragments, which a JSON-P generator cannot do. */
    public static String json(String text) {
        return appendJson(new StringBuilder(text.length() + 2), text).toString();
    }

    public static StringBuilder appendJson(StringBuilder out, String text) {
        out.append('"');
        int plainFrom = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '"' || c == '\\') {
                out.append(text, plainFrom, i).append('\\').append(c);
                plainFrom = i + 1;
            } else if (c < ' ' || (Character.isSurrogate(c) && !isPaired(text, i))) {
                // A lone surrogate has no UTF-8 form, and would end the socket.
                String digits = Integer.toHexString(0x10000 | c);
                out.append(text, plainFrom, i).append("\\u").append(digits, 1, 5);
                plainFrom = i + 1;
            }
        }
        return (plainFrom == 0 ? out.append(text) : out.append(text, plainFrom, text.length())).append('"');
    }

    /** The text as the content of an HTML element, or of an attribute in either kind of quotes. */
    public static String html(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    /** Someone's input, quoted and cut short, for an error message or a log line. */
    public static String excerpt(String text) {
        return json(text.length() > EXCERPT_LENGTH ? text.substring(0, EXCERPT_LENGTH) + "..." : text);
    }

    /** A sentence that offers the nearest of the valid names, with a leading space; empty when there are none. */
    public static String suggestion(String typed, Collection<String> valid) {
        String start = typed.substring(0, Math.min(typed.length(), EXCERPT_LENGTH));
        return valid.stream()
                .min(Comparator.<String>comparingInt(name -> distance(start, name))
                        .thenComparing(Comparator.naturalOrder()))
                .map(name -> " Did you mean " + json(name) + "?")
                .orElse("");
    }

    /** The valid name that this one is a slip of the keyboard away from, or null. */
    public static @Nullable String nearest(String typed, Collection<String> valid) {
        return valid.stream()
                .filter(name -> distance(typed, name) <= Math.max(1, name.length() / LETTERS_PER_SLIP))
                .min(Comparator.comparingInt(name -> distance(typed, name)))
                .orElse(null);
    }

    private static boolean isPaired(String text, int at) {
        return Character.isHighSurrogate(text.charAt(at))
                ? at + 1 < text.length() && Character.isLowSurrogate(text.charAt(at + 1))
                : at > 0 && Character.isHighSurrogate(text.charAt(at - 1));
    }

    private static int distance(String typed, String name) {
        String a = typed.toLowerCase(Locale.ROOT);
        String b = name.toLowerCase(Locale.ROOT);
        int[] costs = new int[b.length() + 1];
        for (int j = 0; j < costs.length; j++) {
            costs[j] = j;
        }
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = costs[0];
            costs[0] = i;
            for (int j = 1; j < costs.length; j++) {
                int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = costs[j];
                costs[j] = Math.min(replace, Math.min(costs[j], costs[j - 1]) + 1);
            }
        }
        return costs[b.length()];
    }
}
