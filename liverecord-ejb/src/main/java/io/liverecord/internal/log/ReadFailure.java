package io.liverecord.internal.log;

import jakarta.persistence.PersistenceException;

/** Why a snapshot failed, going by what its connection did afterwards. The application's code can throw anything. */
public final class ReadFailure extends PersistenceException {
    private static final long serialVersionUID = 1L;

    public enum Kind {
        /** There was no connection, or it stopped answering. */
        OUTAGE,
        /** The database answers, and asks for another try: after a deadlock, or because a table was rewritten. */
        CONFLICT,
        /** The database stopped a statement, at its time limit or because it was cancelled. */
        CANCELLED,
        /** The database refused a statement, as it would again: for a missing column, say. */
        STATEMENT,
        /** Nothing is wrong with the database. Java code failed, or a value is unfit. */
        DATA;

        /** Whether the same read may well succeed later. */
        public boolean isPassing() {
            return this == OUTAGE || this == CONFLICT || this == CANCELLED;
        }
    }

    private final Kind kind;

    public ReadFailure(Kind kind, Throwable cause) {
        super("A snapshot failed: " + kind, cause);
        this.kind = kind;
    }

    /** For what {@link LogStore#read} threw, or the code around it. */
    public static Kind kindOf(Throwable failure) {
        return failure instanceof ReadFailure read ? read.kind : Kind.DATA;
    }
}
