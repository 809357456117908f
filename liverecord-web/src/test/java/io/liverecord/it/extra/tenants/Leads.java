package io.liverecord.it.extra.tenants;

import jakarta.enterprise.context.RequestScoped;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.List;

/** Relies on the provider for the tenant, and keeps its answer for the request. */
@RequestScoped
public class Leads {
    @PersistenceContext
    EntityManager manager;

    private List<String> names;

    public boolean include(String name) {
        if (names == null) {
            names = manager.createQuery("SELECT p.lead FROM Project p", String.class)
                    .getResultList();
        }
        return names.contains(name);
    }
}
