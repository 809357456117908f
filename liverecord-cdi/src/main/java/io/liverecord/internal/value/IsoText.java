package io.liverecord.internal.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;

/** Gives the text of two ISO formatters, which would otherwise take most of the time that encoding a record does. */
final class IsoText {
    private static final long YEAR_1 = Instant.parse("0001-01-01T00:00:00Z").getEpochSecond();
    private static final long YEAR_10000 = Instant.parse("9999-12-31T23:59:59Z").getEpochSecond() + 1;

    private IsoText() {}

    /** As {@link DateTimeFormatter#ISO_INSTANT}. */
    static String moment(TemporalAccessor time) {
        Instant instant = Instant.from(time);
        if (instant.getEpochSecond() < YEAR_1 || instant.getEpochSecond() >= YEAR_10000) {
            return DateTimeFormatter.ISO_INSTANT.format(instant);
        }
        return text(LocalDateTime.ofEpochSecond(instant.getEpochSecond(), instant.getNano(), ZoneOffset.UTC), true);
    }

    /** As {@link DateTimeFormatter#ISO_LOCAL_DATE_TIME}. */
    static String local(TemporalAccessor time) {
        LocalDateTime local = LocalDateTime.from(time);
        return local.getYear() < 1 || local.getYear() > 9999
                ? DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(local)
                : text(local, false);
    }

    private static String text(LocalDateTime time, boolean inUtc) {
        byte[] text = "0000-00-00T00:00:00.000000000Z".getBytes(ISO_8859_1);
        put(text, 3, time.getYear());
        put(text, 6, time.getMonthValue());
        put(text, 9, time.getDayOfMonth());
        put(text, 12, time.getHour());
        put(text, 15, time.getMinute());
        put(text, 18, time.getSecond());
        put(text, 28, time.getNano());
        int length = 19;
        if (time.getNano() > 0) {
            length = 29;
            while (text[length - 1] == '0') {
                length--;
            }
            // An instant's fraction has three, six or nine digits.
            length += inUtc ? (29 - length) % 3 : 0;
        }
        if (inUtc) {
            text[length++] = 'Z';
        }
        return new String(text, 0, length, ISO_8859_1);
    }

    private static void put(byte[] text, int last, int number) {
        for (int at = last, rest = number; rest > 0; at--, rest /= 10) {
            text[at] = (byte) ('0' + rest % 10);
        }
    }
}
