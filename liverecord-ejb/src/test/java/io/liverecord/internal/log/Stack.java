package io.liverecord.internal.log;

import io.liverecord.testing.TestPostgres;
import java.util.UUID;

/** A JPA provider on a database. */
public enum Stack {
    ECLIPSELINK_H2,
    HIBERNATE_H2,
    ECLIPSELINK_POSTGRES,
    HIBERNATE_POSTGRES;

    public boolean isHibernate() {
        return this == HIBERNATE_H2 || this == HIBERNATE_POSTGRES;
    }

    public boolean isPostgres() {
        return this == ECLIPSELINK_POSTGRES || this == HIBERNATE_POSTGRES;
    }

    /** The URL of a new, empty database. One of H2 lasts as long as a connection to it. */
    public String newDatabase() {
        return isPostgres()
                ? TestPostgres.shared().newDatabase().url()
                : "jdbc:h2:mem:" + UUID.randomUUID() + ";MODE=LEGACY;LOCK_TIMEOUT=10000";
    }
}
