package io.liverecord.internal.persistence;

import io.liverecord.internal.orm.Orms;
import io.liverecord.internal.tenant.Tenants;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.transaction.TransactionSynchronizationRegistry;
import javax.naming.InitialContext;
import javax.naming.NamingException;

/**
 * The persistence unit that holds the live models and the log. The references are declared in our web-fragment.xml,
 * where web.xml can override them: with several units, a server refuses an annotation that names none.
 */
@ApplicationScoped
public class PersistenceUnitChoice {
    private static final String UNIT = "env/liverecord/unit";

    private EntityManagerFactory factory;
    private EntityManager shared;
    private TransactionSynchronizationRegistry registry;

    private Tenants tenants;

    @PostConstruct
    void find() {
        registry = (TransactionSynchronizationRegistry) lookUp("TransactionSynchronizationRegistry");
        factory = (EntityManagerFactory) lookUp(UNIT);
        // Payara finds the unit behind its wrapper on first use, and cannot while a @Startup bean's work commits.
        tenants = Orms.of(factory.getMetamodel()).tenants(factory.getMetamodel());
        shared = (EntityManager) lookUp("env/liverecord/context");
    }

    /** Whether this thread has the application's {@code java:comp}. */
    public static boolean isInComponent() {
        try {
            lookUp(UNIT);
            return true;
        } catch (IllegalStateException outside) {
            return false;
        }
    }

    public EntityManagerFactory factory() {
        return factory;
    }

    public Tenants tenants() {
        return tenants;
    }

    public TransactionSynchronizationRegistry registry() {
        return registry;
    }

    /** The provider's entity manager behind every {@code @PersistenceContext} of this unit in this transaction. */
    public EntityManager transactionEntityManager() {
        return (EntityManager) shared.getDelegate();
    }

    @SuppressWarnings("BanJNDI") // The names are constants.
    private static Object lookUp(String name) {
        try {
            return InitialContext.doLookup("java:comp/" + name);
        } catch (NamingException unbound) {
            throw new IllegalStateException(
                    "LiveRecord cannot find java:comp/" + name + ". Give the WAR a JTA unit in persistence.xml. If it"
                            + " has several, or web.xml leaves out web fragments, declare the persistence-unit-ref"
                            + " liverecord/unit and the persistence-context-ref liverecord/context in web.xml.",
                    unbound);
        }
    }
}
