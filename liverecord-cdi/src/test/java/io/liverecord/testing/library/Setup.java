package io.liverecord.testing.library;

/** A JPA provider on a database. Servers weave EclipseLink's entities, which makes lazy to-ones really lazy. */
public enum Setup {
    ECLIPSELINK_H2,
    ECLIPSELINK_WOVEN_H2,
    ECLIPSELINK_WOVEN_POSTGRES,
    HIBERNATE_H2,
    HIBERNATE_POSTGRES;

    public boolean isHibernate() {
        return name().startsWith("HIBERNATE");
    }

    public boolean isPostgres() {
        return name().endsWith("POSTGRES");
    }

    boolean isWoven() {
        return name().contains("WOVEN");
    }
}
