package io.liverecord.internal.filter;

import java.sql.Time;
import java.sql.Timestamp;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Dates and times. The normal form is a local date, time or date-time, or else an instant. */
record TimeType(Class<?> type) implements ValueType {
    private static final Pattern FORM = Pattern.compile(
            "(\\d{4}-\\d\\d-\\d\\d)"
                    + "(?:[T ](\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?) ?(Z|UTC|[+-]\\d\\d(?::?\\d\\d)?)?(?:\\[[\\w/+-]+])?)?");
    private static final Set<Class<?>> TYPES = Set.of(
            LocalDate.class,
            LocalTime.class,
            LocalDateTime.class,
            Instant.class,
            OffsetDateTime.class,
            ZonedDateTime.class,
            Date.class,
            Calendar.class,
            java.sql.Date.class,
            Time.class,
            Timestamp.class);

    static boolean covers(Class<?> type) {
        return TYPES.contains(type);
    }

    @Override
    public Object read(Object given) {
        try {
            String text = (given instanceof String ? given : normalise(given))
                    .toString()
                    .strip()
                    .toUpperCase(Locale.ROOT);
            if (isTimeOfDay()) {
                // JDBC's Time carries milliseconds at best.
                return LocalTime.parse(text).truncatedTo(ChronoUnit.MILLIS);
            }
            OffsetDateTime moment = moment(text);
            return isDay() ? day(moment) : timestamp(moment);
        } catch (DateTimeException unreadable) {
            throw unusable();
        }
    }

    @Override
    public Object normalise(Object value) {
        if (value instanceof OffsetDateTime time) {
            return time.toInstant();
        } else if (value instanceof ZonedDateTime time) {
            return time.toInstant();
        } else if (value instanceof Calendar calendar) {
            return calendar.toInstant();
        } else if (value instanceof java.sql.Date date && isDay()) {
            return date.toLocalDate();
        } else if (value instanceof Time time && isTimeOfDay()) {
            return new Timestamp(time.getTime()).toLocalDateTime().toLocalTime();
        } else if (value instanceof Timestamp time) {
            return time.toInstant();
        }
        return value instanceof Date date ? Instant.ofEpochMilli(millis(date)) : value;
    }

    @Override
    public Object bindable(Object normal) {
        if (type == java.sql.Date.class) {
            return java.sql.Date.valueOf((LocalDate) normal);
        } else if (type == Time.class) {
            return new Time(Timestamp.valueOf(LocalDate.EPOCH.atTime((LocalTime) normal))
                    .getTime());
        } else if (!(normal instanceof Instant instant) || type == Instant.class) {
            return normal;
        } else if (type == OffsetDateTime.class) {
            return instant.atOffset(ZoneOffset.UTC);
        } else if (type == ZonedDateTime.class) {
            return instant.atZone(ZoneOffset.UTC);
        } else if (type == Calendar.class) {
            return GregorianCalendar.from(instant.atZone(ZoneId.systemDefault()));
        } else {
            return type == Date.class ? Date.from(instant) : Timestamp.from(instant);
        }
    }

    private OffsetDateTime moment(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches() || text.startsWith("0000")) {
            throw unusable();
        }
        String offset = parts.group(3);
        return LocalDate.parse(parts.group(1))
                .atTime(parts.group(2) == null ? LocalTime.MIDNIGHT : LocalTime.parse(parts.group(2)))
                .atOffset(offset == null || offset.equals("UTC") ? ZoneOffset.UTC : ZoneOffset.of(offset));
    }

    private LocalDate day(OffsetDateTime moment) {
        if (!moment.toLocalTime().equals(LocalTime.MIDNIGHT)) {
            throw unusable();
        }
        return moment.toLocalDate();
    }

    private Object timestamp(OffsetDateTime moment) {
        if (type == Date.class || type == Calendar.class) {
            return moment.toInstant().truncatedTo(ChronoUnit.MILLIS);
        }
        // Rounded as a column rounds on writing. PostgreSQL would round the parameter, and H2 would not.
        Instant instant = moment.toInstant().plusNanos(500).truncatedTo(ChronoUnit.MICROS);
        if (type != LocalDateTime.class) {
            return instant;
        }
        // Providers bind through the JVM's zone, which moves a time that its clocks skip.
        LocalDateTime local = LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
        ZoneOffsetTransition shift = ZoneId.systemDefault().getRules().getTransition(local);
        return shift != null && shift.isGap() ? shift.getDateTimeAfter() : local;
    }

    @SuppressWarnings("JavaUtilDate") // The SQL subclasses refuse toInstant().
    private static long millis(Date date) {
        return date.getTime();
    }

    private boolean isDay() {
        return type == LocalDate.class || type == java.sql.Date.class;
    }

    private boolean isTimeOfDay() {
        return type == LocalTime.class || type == Time.class;
    }

    private UnusableValue unusable() {
        if (isTimeOfDay()) {
            return new UnusableValue("a time of day such as 10:00 or 10:00:30");
        }
        return new UnusableValue(
                isDay()
                        ? "a date such as 2026-03-08"
                        : "a time such as 2026-03-08, 2026-03-08T10:00 or 2026-03-08T10:00:00+01:00");
    }
}
