package io.liverecord.it.extra.limits;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;

@Singleton
@Startup
public class ReportSeed {
    @PersistenceContext
    EntityManager manager;

    @PostConstruct
    void seed() {
        manager.persist(new Report());
    }
}
