package io.liverecord.internal.log;

import org.jspecify.annotations.Nullable;

/**
 * The entity of {@code live_record_update}, from which JPA generates the table. Rows are read and written in SQL. The
 * mapping is in {@code liverecord-orm.xml}, not in annotations, so that no other persistence unit picks it up.
 */
@SuppressWarnings("UnusedVariable")
public class UpdateRow {
    private long id;
    private @Nullable Long position;
    private @Nullable Long numberedAt;
    private @Nullable String transaction;
    private @Nullable String actor;
    private @Nullable String kind;
    private @Nullable String subject;
    private @Nullable String key;
    private @Nullable String stream;
    private @Nullable String payload;
}
