package io.liverecord.internal.query;

import io.liverecord.internal.database.Comparisons;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** The constants of a filter that lie outside what a database can hold, and that it would compare wrongly. */
final class Constants {
    private Constants() {}

    /** One last digit stands in for the places that have no room. It compares with every stored number as they do. */
    static Object shortened(Object value, Comparisons database) {
        int places = database.decimalPlaces();
        if (!(value instanceof BigDecimal number) || number.scale() <= places) {
            return value;
        }
        BigDecimal cut = number.setScale(places, RoundingMode.FLOOR);
        return cut.compareTo(number) == 0 ? cut : cut.add(BigDecimal.valueOf(5, places + 1));
    }

    /** @param normal a provider binds an instant either in UTC or in the JVM's zone */
    static boolean isAfterEveryTime(Object normal, Comparisons database) {
        if (normal instanceof Instant instant) {
            return isAfterEveryTime(LocalDateTime.ofInstant(instant, ZoneOffset.UTC), database)
                    || isAfterEveryTime(LocalDateTime.ofInstant(instant, ZoneId.systemDefault()), database);
        }
        return normal instanceof LocalDateTime time && time.getYear() > database.lastYear();
    }
}
