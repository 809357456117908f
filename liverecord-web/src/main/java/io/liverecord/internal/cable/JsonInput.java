package io.liverecord.internal.cable;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import jakarta.json.Json;
import jakarta.json.JsonObject;
import jakarta.json.JsonReader;
import jakarta.json.JsonReaderFactory;
import java.io.StringReader;
import java.util.Map;

/** Parses what a client sent. JSON-P recurses and reads numbers in quadratic time, so the text is measured first. */
public final class JsonInput {
    private static final int LONGEST_NUMBER = 1000;
    private static final int LONGEST_EXPONENT = 4;

    private final JsonReaderFactory readers = Json.createReaderFactory(Map.of());
    private final int maxDepth;

    public JsonInput(Settings settings) {
        maxDepth = settings.number(Setting.JSON_DEPTH);
    }

    /**
     * @param what names the text at the start of a sentence, such as "The body"
     * @throws Refusal unless the text is one JSON object within the limits
     */
    public JsonObject object(String text, String what) {
        measure(text, what);
        try (JsonReader reader = readers.createReader(new StringReader(text))) {
            return reader.readObject();
        } catch (RuntimeException malformed) {
            throw notAnObject(what);
        }
    }

    private void measure(String text, String what) {
        int depth = 0;
        boolean ended = false;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (ended && c != ' ' && c != '\n' && c != '\r' && c != '\t') {
                throw notAnObject(what);
            }
            if (c == '"') {
                i = endOfString(text, i);
            } else if (isDigit(c)) {
                i = endOfDigits(text, i, what);
            } else if ((c == '{' || c == '[') && ++depth > maxDepth) {
                throw Setting.JSON_DEPTH.exceeded(what + " is nested more than " + maxDepth + " levels deep.");
            } else if (c == '}' || c == ']') {
                ended = --depth <= 0;
            }
        }
    }

    private static int endOfString(String text, int start) {
        int i = start + 1;
        while (i < text.length() && text.charAt(i) != '"') {
            i += text.charAt(i) == '\\' ? 2 : 1;
        }
        return i;
    }

    private static int endOfDigits(String text, int start, String what) {
        int end = start;
        while (end < text.length() && isDigit(text.charAt(end))) {
            end++;
        }
        int mark = start > 0 && "+-".indexOf(text.charAt(start - 1)) >= 0 ? start - 2 : start - 1;
        boolean exponent = mark >= 0 && "eE".indexOf(text.charAt(mark)) >= 0;
        if (end - start > (exponent ? LONGEST_EXPONENT : LONGEST_NUMBER)) {
            throw Refusal.badRequest(what + " has a number of more than " + LONGEST_NUMBER
                    + " digits, or an exponent of more than " + LONGEST_EXPONENT + ". Send it as a string.");
        }
        return end - 1;
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    private static Refusal notAnObject(String what) {
        return Refusal.badRequest(what + " must be one JSON object.");
    }
}
