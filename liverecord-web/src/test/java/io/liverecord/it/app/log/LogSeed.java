package io.liverecord.it.app.log;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;

/** Writes without a flush, perhaps before the library has started. The name sorts before the library's own beans. */
@Singleton(name = "ALogSeed")
@Startup
public class LogSeed {
    public static final long ID = 1;

    @PersistenceContext(unitName = "test")
    private EntityManager entities;

    @PostConstruct
    void seed() {
        entities.persist(new LogItem(ID, null));
    }
}
