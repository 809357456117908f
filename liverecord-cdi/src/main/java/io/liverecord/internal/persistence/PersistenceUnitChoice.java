package io.liverecord.internal.persistence;

import io.liverecord.internal.orm.Orms;
import io.liverecord.internal.tenant.Tenants;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.metamodel.Metamodel;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.Objects;
import javax.naming.InitialContext;
import javax.naming.NamingException;
import org.jspecify.annotations.Nullable;

/**
 * The persistence unit that holds the live models and the log. In a WAR, liverecord-ejb's web-fragment.xml declares references
 * to it, which web.xml can override: with several units, a server refuses an annotation that names none. An EAR's library has
 * no such references, so there the server is asked.
 */
@ApplicationScoped
public class PersistenceUnitChoice {
    private static final String UNIT = "java:comp/env/liverecord/unit";

    private EntityManagerFactory factory;
    private EntityManager shared;
    private TransactionSynchronizationRegistry registry;

    private Tenants tenants;
    private String componentMark;

    @PostConstruct
    void find() {
        registry = (TransactionSynchronizationRegistry) Objects.requireNonNull(
                lookUp("java:comp/TransactionSynchronizationRegistry"), "This thread is not one of the application's");
        if (lookUp(UNIT) instanceof EntityManagerFactory referred) {
            factory = referred;
            if (!(lookUp("java:comp/env/liverecord/context") instanceof EntityManager context)) {
                throw new IllegalStateException("LiveRecord cannot find java:comp/env/liverecord/context. Where web.xml"
                        + " declares the persistence-unit-ref liverecord/unit, it also needs the persistence-context-ref"
                        + " liverecord/context.");
            }
            shared = context;
            componentMark = UNIT;
        } else {
            EarUnits.Found found = EarUnits.find(registry);
            factory = found.factory();
            shared = found.persistenceContext();
            componentMark = "java:module/ModuleName";
        }
        // Payara finds the unit behind its wrapper on first use, and cannot while a @Startup bean's work commits.
        Metamodel metamodel = factory.getMetamodel();
        tenants = Orms.of(metamodel).tenants(metamodel);
    }

    /** Whether this thread has the names of a component of the application. */
    public boolean isInComponent() {
        return lookUp(componentMark) != null;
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
    private static @Nullable Object lookUp(String name) {
        try {
            return InitialContext.doLookup(name);
        } catch (NamingException unbound) {
            return null;
        }
    }
}
