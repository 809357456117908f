package io.liverecord.internal.persistence;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import javax.naming.InitialContext;
import javax.naming.NamingException;

/**
 * The persistence unit that holds the live models and the log. The references are declared in our web-fragment.xml,
 * where web.xml can override them: with several units, a server refuses an annotation that names none.
 */
@ApplicationScoped
public class PersistenceUnitChoice {
    private EntityManagerFactory factory;
    private EntityManager shared;

    @PostConstruct
    void find() {
        factory = lookUp("persistence-unit-ref", "liverecord/unit", EntityManagerFactory.class);
        shared = lookUp("persistence-context-ref", "liverecord/context", EntityManager.class);
    }

    public EntityManagerFactory factory() {
        return factory;
    }

    /** The provider's entity manager behind every {@code @PersistenceContext} of this unit in this transaction. */
    public EntityManager transactionEntityManager() {
        return (EntityManager) shared.getDelegate();
    }

    @SuppressWarnings("BanJNDI") // The names are constants.
    private static <T> T lookUp(String element, String name, Class<T> type) {
        try {
            return type.cast(InitialContext.doLookup("java:comp/env/" + name));
        } catch (NamingException unbound) {
            throw new IllegalStateException(
                    "LiveRecord cannot find its persistence unit. Give the WAR a JTA unit in persistence.xml. If it has"
                            + " several, or web.xml leaves out web fragments, add a <" + element + "> named " + name
                            + " to web.xml.",
                    unbound);
        }
    }
}
