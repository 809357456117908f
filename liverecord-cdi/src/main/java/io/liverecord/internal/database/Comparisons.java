package io.liverecord.internal.database;

/**
 * How to make a database compare as Java does, so that a load and a change that is matched in memory agree. Each
 * method that takes a column gives an SQL expression of it, or the column itself where the database needs no help.
 */
public interface Comparisons {
    /** Equals and is LIKE only the characters that the driver reads, whatever the collation. Anything for NULL. */
    String exact(String column);

    /** The same, in lower case. */
    default String exactLower(String column) {
        return "LOWER(" + exact(column) + ")";
    }

    /** Without the padding that the driver reads from a CHAR. Any other text keeps its trailing spaces. */
    String unpadded(String column);

    /** Sorts as the UUID's text does. Unless it is the column itself, it is the 32 digits in lower case. */
    default String orderedUuid(String column) {
        return column;
    }

    /** Equals the single-precision number that the driver reads. */
    default String exactFloat(String column) {
        return column;
    }

    /** The most decimal places that a stored number can have. */
    default int decimalPlaces() {
        return Integer.MAX_VALUE;
    }

    /** The last year in which the database can compare a time. */
    default int lastYear() {
        return Integer.MAX_VALUE;
    }

    /** Whether ORDER BY takes NULLS LAST. Where it does not, NULL must sort below every value. */
    default boolean hasNullsLast() {
        return true;
    }

    /** Whether an ordinary text column finds a row by another spelling of its id. */
    default boolean ignoresCaseByDefault() {
        return false;
    }

    /** Whether LIKE can take time that is exponential in its percent signs. Such a pattern goes to REGEXP_LIKE instead. */
    default boolean backtracksInLike() {
        return false;
    }
}
