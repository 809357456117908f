package io.liverecord.it.app.log;

import jakarta.enterprise.context.Dependent;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.Objects;

/** An observer's helper. It is made for each event, so it shows whether resources can be injected just then. */
@Dependent
public class LogUnit {
    @PersistenceContext(unitName = "test")
    private EntityManager entities;

    void requireInjected() {
        Objects.requireNonNull(entities, "The observer's helper got no entity manager.");
    }
}
