package io.liverecord.internal.value;

import static java.time.ZoneOffset.UTC;

import io.liverecord.internal.value.WireType.Scalar;
import jakarta.json.bind.annotation.JsonbDateFormat;
import jakarta.persistence.TemporalType;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The codecs of dates and times. A moment travels in UTC, because the offset that a driver hands back depends on the
 * database and on the node's zone.
 */
@SuppressWarnings({"JavaUtilDate", "JavaTimeDefaultTimeZone"}) // JDBC gives the old types in the JVM's zone.
final class Times {
    private static final DateTimeFormatter LENIENT = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .append(DateTimeFormatter.ISO_LOCAL_DATE)
            .optionalStart()
            .appendPattern("['T'][' ']")
            .append(DateTimeFormatter.ISO_LOCAL_TIME)
            .optionalStart()
            .appendOffsetId()
            .toFormatter(Locale.ROOT)
            .withResolverStyle(ResolverStyle.STRICT);

    private enum Shape {
        DATE(Scalar.DATE, "2026-03-08", DateTimeFormatter.ISO_LOCAL_DATE),
        TIME(Scalar.TIME, "10:00:00", DateTimeFormatter.ISO_LOCAL_TIME),
        OFFSET_TIME(Scalar.TIME, "10:00:00Z", DateTimeFormatter.ISO_OFFSET_TIME),
        LOCAL(Scalar.DATETIME, "2026-03-08T10:00:00", DateTimeFormatter.ISO_LOCAL_DATE_TIME),
        MOMENT(Scalar.DATETIME, "2026-03-08T10:00:00Z", DateTimeFormatter.ISO_INSTANT);

        final Scalar type;
        final String example;
        final DateTimeFormatter iso;

        Shape(Scalar type, String example, DateTimeFormatter iso) {
            this.type = type;
            this.example = example;
            this.iso = iso;
        }

        String format(TemporalAccessor time) {
            return this == MOMENT ? IsoText.moment(time) : this == LOCAL ? IsoText.local(time) : iso.format(time);
        }
    }

    private Times() {}

    static @Nullable ScalarCodec of(Class<?> type) {
        return of(type, null, null);
    }

    static @Nullable ScalarCodec of(Class<?> type, @Nullable TemporalType column, @Nullable JsonbDateFormat format) {
        Shape shape = shape(type, column);
        if (shape == null) {
            return null;
        }
        Function<Object, TemporalAccessor> modern = value -> modern(value, shape);
        if (format == null || format.value().equals(JsonbDateFormat.DEFAULT_FORMAT)) {
            DateTimeFormatter reader = shape.type == Scalar.DATETIME ? LENIENT : shape.iso;
            return new ScalarCodec(
                    shape.type,
                    "written like " + shape.example,
                    modern.andThen(shape::format),
                    text -> as(type, shape, reader.parse(text.strip())),
                    value -> false);
        }
        if (format.value().equals(JsonbDateFormat.TIME_IN_MILLIS)) {
            return new ScalarCodec(
                    Scalar.LONG,
                    "milliseconds since 1970",
                    modern.andThen(time -> Long.toString(inUtc(time).toInstant().toEpochMilli())),
                    text -> as(type, shape, Instant.ofEpochMilli(Long.parseLong(text))),
                    value -> true);
        }
        DateTimeFormatter pattern = DateTimeFormatter.ofPattern(format.value(), Codecs.locale(format.locale()));
        return new ScalarCodec(
                Scalar.STRING,
                "written as " + format.value(),
                modern.andThen(time -> pattern.format(inUtc(time))),
                text -> as(type, shape, pattern.parse(text)),
                value -> false);
    }

    private static @Nullable Shape shape(Class<?> type, @Nullable TemporalType column) {
        boolean old = Date.class.isAssignableFrom(type) || Calendar.class.isAssignableFrom(type);
        if (type == LocalDate.class || type == java.sql.Date.class || (old && column == TemporalType.DATE)) {
            return Shape.DATE;
        }
        if (type == LocalTime.class || type == Time.class || (old && column == TemporalType.TIME)) {
            return Shape.TIME;
        }
        if (old || type == Instant.class || type == OffsetDateTime.class || type == ZonedDateTime.class) {
            return Shape.MOMENT;
        }
        return type == LocalDateTime.class ? Shape.LOCAL : type == OffsetTime.class ? Shape.OFFSET_TIME : null;
    }

    private static TemporalAccessor modern(Object value, Shape shape) {
        if (value instanceof TemporalAccessor time) {
            return time;
        }
        Date date = value instanceof Calendar calendar ? calendar.getTime() : (Date) value;
        return switch (shape) {
            case DATE -> new java.sql.Date(date.getTime()).toLocalDate();
            case TIME -> new Timestamp(date.getTime()).toLocalDateTime().toLocalTime();
            default -> date instanceof Timestamp exact ? exact.toInstant() : Instant.ofEpochMilli(date.getTime());
        };
    }

    /** What the text leaves out is midnight, 1970 and UTC. */
    private static ZonedDateTime inUtc(TemporalAccessor time) {
        if (time instanceof Instant instant) {
            return instant.atZone(UTC);
        }
        LocalDate date = Objects.requireNonNullElse(time.query(TemporalQueries.localDate()), LocalDate.EPOCH);
        LocalTime clock = Objects.requireNonNullElse(time.query(TemporalQueries.localTime()), LocalTime.MIDNIGHT);
        ZoneOffset offset = time.query(TemporalQueries.offset());
        ZoneId zone = offset != null ? offset : Objects.requireNonNullElse(time.query(TemporalQueries.zone()), UTC);
        return ZonedDateTime.of(date, clock, zone).withZoneSameInstant(UTC);
    }

    private static Object as(Class<?> type, Shape shape, TemporalAccessor parsed) {
        if (type == OffsetTime.class) {
            return OffsetTime.from(parsed);
        }
        ZonedDateTime time = inUtc(parsed);
        if (!Date.class.isAssignableFrom(type) && !Calendar.class.isAssignableFrom(type)) {
            return switch (shape) {
                case DATE -> time.toLocalDate();
                case TIME -> time.toLocalTime();
                case LOCAL -> time.toLocalDateTime();
                default ->
                    type == Instant.class
                            ? time.toInstant()
                            : type == OffsetDateTime.class ? time.toOffsetDateTime() : time;
            };
        }
        Timestamp stamp =
                shape == Shape.MOMENT ? Timestamp.from(time.toInstant()) : Timestamp.valueOf(time.toLocalDateTime());
        if (Calendar.class.isAssignableFrom(type)) {
            Calendar calendar = new GregorianCalendar();
            calendar.setTimeInMillis(stamp.getTime());
            return calendar;
        }
        if (type == java.sql.Date.class) {
            return new java.sql.Date(stamp.getTime());
        }
        return type == Timestamp.class
                ? stamp
                : type == Time.class ? new Time(stamp.getTime()) : new Date(stamp.getTime());
    }
}
