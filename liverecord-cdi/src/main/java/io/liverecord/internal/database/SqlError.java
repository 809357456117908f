package io.liverecord.internal.database;

/** What a database's error means, whatever code the database has for it. */
public enum SqlError {
    /** The connection is of no more use. */
    CONNECTION_LOST,
    /** The database lacks a resource, is starting, or takes no writes. */
    UNAVAILABLE,
    /** A statement was stopped, at its time limit or on request. */
    CANCELLED,
    /** Someone else holds a lock. */
    LOCK_TIMEOUT,
    /** A deadlock, or a concurrent update. */
    CONTENTION,
    /** An earlier statement of this transaction has failed. */
    ABORTED,
    /** The transaction or a table is in a state that will pass. */
    BAD_MOMENT,
    /** A table was altered after the connection had prepared a statement for it. */
    STALE_PLAN,
    DUPLICATE_KEY,
    BROKEN_REFERENCE,
    NULL_VALUE,
    OTHER_CONSTRAINT,
    /** A value does not fit its type or an expression. */
    BAD_VALUE,
    /** A value exceeds a limit of the database, such as that of an index's entry. */
    TOO_LARGE,
    DAMAGED_DATA,
    /** A table or a column is missing or forbidden. */
    BAD_NAME,
    OTHER,
    /** The failure has no SQL state. */
    NONE;

    /** By the states that the SQL standard defines, and the few beyond it on which databases agree. */
    public static SqlError ofStandard(String state) {
        return switch (state) {
            case "" -> NONE;
            case "57014" -> CANCELLED;
            case "25006" -> UNAVAILABLE;
            case "40001" -> CONTENTION;
            case "23505" -> DUPLICATE_KEY;
            case "23001", "23503" -> BROKEN_REFERENCE;
            case "23502" -> NULL_VALUE;
            default -> ofClass(state.substring(0, Math.min(2, state.length())));
        };
    }

    private static SqlError ofClass(String stateClass) {
        return switch (stateClass) {
            case "08" -> CONNECTION_LOST;
            case "22" -> BAD_VALUE;
            case "23" -> OTHER_CONSTRAINT;
            case "25", "40", "HY" -> BAD_MOMENT;
            case "42" -> BAD_NAME;
            default -> OTHER;
        };
    }
}
