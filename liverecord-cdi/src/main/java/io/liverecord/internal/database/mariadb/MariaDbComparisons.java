package io.liverecord.internal.database.mariadb;

import io.liverecord.internal.database.Comparisons;

/** For the default collations, which ignore case, accents and trailing spaces, and for the limits of MariaDB's types. */
final class MariaDbComparisons implements Comparisons {
    /** Compares code points, and unlike utf8mb4_bin it counts trailing spaces. */
    static final String EXACT_COLLATION = "utf8mb4_nopad_bin";

    @Override
    public String exact(String column) {
        return "(CONVERT(" + column + " USING utf8mb4) COLLATE " + EXACT_COLLATION + ")";
    }

    /** MariaDB itself takes the padding off. */
    @Override
    public String unpadded(String column) {
        return column;
    }

    /** The type UUID sorts most values by their last group first. A UUID may also be stored as bytes or as text. */
    @Override
    public String orderedUuid(String column) {
        return "LOWER(REPLACE(IF(LENGTH(%1$s) = 16, HEX(%1$s), CONCAT(%1$s)), '-', ''))".formatted(column);
    }

    /** A FLOAT is sent as text with six digits, and would otherwise be compared as a DOUBLE. */
    @Override
    public String exactFloat(String column) {
        return "CAST(CAST(" + column + " AS CHAR) AS FLOAT)";
    }

    @Override
    public int decimalPlaces() {
        return 38;
    }

    @Override
    public int lastYear() {
        return 9999;
    }

    @Override
    public boolean hasNullsLast() {
        return false;
    }

    @Override
    public boolean ignoresCaseByDefault() {
        return true;
    }
}
