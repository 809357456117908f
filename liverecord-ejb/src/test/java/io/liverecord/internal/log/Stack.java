package io.liverecord.internal.log;

import io.liverecord.testing.Dbms;
import java.util.stream.Stream;

/** A JPA provider on a database. */
public enum Stack {
    ECLIPSELINK_H2(Dbms.H2),
    HIBERNATE_H2(Dbms.H2),
    ECLIPSELINK_POSTGRES(Dbms.POSTGRESQL),
    HIBERNATE_POSTGRES(Dbms.POSTGRESQL),
    ECLIPSELINK_MARIADB(Dbms.MARIADB),
    HIBERNATE_MARIADB(Dbms.MARIADB);

    /** For {@code @MethodSource}: the stacks on the databases of this run. */
    public static final String SELECTED = "io.liverecord.internal.log.Stack#selected";

    private final Dbms dbms;

    Stack(Dbms dbms) {
        this.dbms = dbms;
    }

    public static Stream<Stack> selected() {
        return Stream.of(values()).filter(stack -> stack.dbms.isSelected());
    }

    public Dbms dbms() {
        return dbms;
    }

    public boolean isHibernate() {
        return name().startsWith("HIBERNATE");
    }

    public boolean isPostgres() {
        return dbms == Dbms.POSTGRESQL;
    }

    /** The URL of a new, empty database. One of H2 lasts as long as a connection to it. */
    public String newDatabase() {
        return dbms.newDatabase();
    }
}
