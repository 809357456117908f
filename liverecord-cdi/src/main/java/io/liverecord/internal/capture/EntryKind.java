package io.liverecord.internal.capture;

/** What a log entry says. The names are stored, and triggers write them, so they never change. */
public enum EntryKind {
    CREATE,
    /** Also what the application reports by id, so the row may be new or gone. */
    UPDATE,
    DESTROY,
    /** Any record of the model may have changed. */
    MODEL,
    REAUTHORIZE,
    DISCONNECT,
    BROADCAST,
    /** A client's write is part of this transaction. */
    RECEIPT;

    /** Whether the subject is an entity name and the key is a record's. */
    public boolean isAboutRecord() {
        return this == CREATE || this == UPDATE || this == DESTROY;
    }

    /** Whether the subject is an entity name. */
    public boolean isChange() {
        return isAboutRecord() || this == MODEL;
    }
}
