package io.liverecord.internal.filter;

import jakarta.persistence.Temporal;
import jakarta.persistence.TemporalType;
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
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Dates and times. The normal form is a local date, time or date-time, or else an instant.
 *
 * @param part what the column holds of a date or calendar; JDBC takes a day or a time of day in the JVM's zone
 */
record TimeType(Class<?> type, TemporalType part) implements ValueType {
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

    static TimeType of(Class<?> type, @Nullable Temporal temporal) {
        if (type == LocalDate.class || type == java.sql.Date.class) {
            return new TimeType(type, TemporalType.DATE);
        } else if (type == LocalTime.class || type == Time.class) {
            return new TimeType(type, TemporalType.TIME);
        }
        return new TimeType(type, temporal == null ? TemporalType.TIMESTAMP : temporal.value());
    }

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
            return normalise(calendar.getTime());
        } else if (value instanceof Date date) {
            Timestamp time = date instanceof Timestamp exact ? exact : new Timestamp(millis(date));
            return switch (part) {
                case DATE -> time.toLocalDateTime().toLocalDate();
                case TIME -> time.toLocalDateTime().toLocalTime();
                case TIMESTAMP -> time.toInstant();
            };
        }
        return value;
    }

    @Override
    public Object bindable(Object normal) {
        if (type.isInstance(normal)) {
            return normal;
        } else if (type == OffsetDateTime.class) {
            return ((Instant) normal).atOffset(ZoneOffset.UTC);
        } else if (type == ZonedDateTime.class) {
            return ((Instant) normal).atZone(ZoneOffset.UTC);
        }
        Timestamp time =
                switch (part) {
                    case DATE -> Timestamp.valueOf(((LocalDate) normal).atStartOfDay());
                    case TIME -> Timestamp.valueOf(LocalDate.EPOCH.atTime((LocalTime) normal));
                    case TIMESTAMP -> Timestamp.from((Instant) normal);
                };
        if (type == Calendar.class) {
            return new Calendar.Builder().setInstant(millis(time)).build();
        } else if (type == java.sql.Date.class) {
            return new java.sql.Date(millis(time));
        } else if (type == Time.class) {
            return new Time(millis(time));
        }
        return type == Date.class ? Date.from(time.toInstant()) : time;
    }

    @Override
    public boolean isOrderedInJava() {
        return type != Instant.class;
    }

    /** EclipseLink 4.0 stores an instant serialised, and those bytes are in order only from 1970 on. */
    @Override
    public int compare(Object a, Object b) {
        if (type == Instant.class && ((Instant) a).getEpochSecond() >= 0 && ((Instant) b).getEpochSecond() >= 0) {
            return Integer.signum(((Instant) a).compareTo((Instant) b));
        }
        return ValueType.super.compare(a, b);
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
        return part == TemporalType.DATE;
    }

    private boolean isTimeOfDay() {
        return part == TemporalType.TIME;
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
