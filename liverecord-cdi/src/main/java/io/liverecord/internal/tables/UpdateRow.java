package io.liverecord.internal.tables;

import jakarta.persistence.metamodel.Metamodel;
import org.jspecify.annotations.Nullable;

/**
 * The entity of {@code live_record_update}, from which JPA generates the table. Rows are read and written in SQL. The
 * mapping is in {@code liverecord-orm.xml}, not in annotations, so that no other persistence unit picks it up.
 * The fields are public because Hibernate warns of each mapped one that is not.
 */
public class UpdateRow {
    /** Whether the unit names our mapping file. */
    public static boolean isIn(Metamodel unit) {
        return unit.getEntities().stream().anyMatch(entity -> entity.getJavaType() == UpdateRow.class);
    }

    public long id;
    public @Nullable Long position;
    public @Nullable Long numberedAt;
    public @Nullable String transaction;
    public @Nullable String actor;
    public @Nullable String kind;
    public @Nullable String subject;
    public @Nullable String key;
    public @Nullable String stream;
    public @Nullable String payload;
}
