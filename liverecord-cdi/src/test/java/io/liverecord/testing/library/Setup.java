package io.liverecord.testing.library;

import io.liverecord.testing.Dbms;
import java.util.stream.Stream;

/** A JPA provider on a database. Servers weave EclipseLink's entities, which makes lazy to-ones really lazy. */
public enum Setup {
    ECLIPSELINK_H2,
    ECLIPSELINK_WOVEN_H2,
    ECLIPSELINK_WOVEN_POSTGRES,
    HIBERNATE_H2,
    HIBERNATE_POSTGRES,
    ECLIPSELINK_WOVEN_MARIADB,
    HIBERNATE_MARIADB;

    /** For {@code @MethodSource}: the setups on the databases of this run. */
    public static final String SELECTED = "io.liverecord.testing.library.Setup#selected";

    public static Stream<Setup> selected() {
        return Stream.of(values()).filter(setup -> setup.dbms().isSelected());
    }

    public boolean isHibernate() {
        return name().startsWith("HIBERNATE");
    }

    public Dbms dbms() {
        return name().endsWith("POSTGRES") ? Dbms.POSTGRESQL : Dbms.valueOf(name().replaceAll(".*_", ""));
    }

    boolean isWoven() {
        return name().contains("WOVEN");
    }
}
