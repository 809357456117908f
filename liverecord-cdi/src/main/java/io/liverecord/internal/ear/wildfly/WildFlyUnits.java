package io.liverecord.internal.ear.wildfly;

import io.liverecord.internal.ear.ContainerUnit;
import io.liverecord.internal.ear.UnitFinder;
import io.liverecord.internal.value.ProviderObject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.SynchronizationType;
import jakarta.transaction.TransactionManager;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.naming.InitialContext;
import javax.naming.NamingException;

/** Reads the JPA subsystem's registry, where a unit is called {@code shop.ear/entities.jar#name} or {@code shop.ear#name}. */
public final class WildFlyUnits implements UnitFinder {
    @Override
    public boolean recognises(String registryClass) {
        return registryClass.startsWith("org.jboss.as.");
    }

    @Override
    public List<ContainerUnit> units(TransactionSynchronizationRegistry registry) throws ReflectiveOperationException {
        ProviderObject all = new ProviderObject(Class.forName("org.jboss.as.jpa.subsystem.PersistenceUnitRegistryImpl")
                .getField("INSTANCE")
                .get(null));
        // A deployment's class loader is called deployment.shop.ear, and a module's has the module's name after that.
        String loader = getClass().getClassLoader().getName() + ".";
        List<ContainerUnit> units = new ArrayList<>();
        for (ProviderObject service : all.field("registry").list()) {
            String name = service.require("getScopedPersistenceUnitName").text();
            if (loader.startsWith("deployment." + name.split("[/#]", 2)[0] + ".")
                    && service.require("getEntityManagerFactory").value() instanceof EntityManagerFactory factory) {
                units.add(new Unit(name, factory, registry));
            }
        }
        return units;
    }

    private record Unit(String name, EntityManagerFactory factory, TransactionSynchronizationRegistry registry)
            implements ContainerUnit {
        @Override
        @SuppressWarnings("BanJNDI") // The name is a constant.
        public EntityManager persistenceContext() throws ReflectiveOperationException, NamingException {
            TransactionManager transactions = InitialContext.doLookup("java:jboss/TransactionManager");
            return Class.forName("org.jboss.as.jpa.container.TransactionScopedEntityManager")
                    .asSubclass(EntityManager.class)
                    .getConstructor(
                            String.class,
                            Map.class,
                            EntityManagerFactory.class,
                            SynchronizationType.class,
                            TransactionSynchronizationRegistry.class,
                            TransactionManager.class)
                    .newInstance(
                            name, new HashMap<>(), factory, SynchronizationType.SYNCHRONIZED, registry, transactions);
        }
    }
}
