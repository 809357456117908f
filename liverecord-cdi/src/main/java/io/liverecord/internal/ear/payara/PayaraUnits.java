package io.liverecord.internal.ear.payara;

import io.liverecord.internal.ear.ContainerUnit;
import io.liverecord.internal.ear.UnitFinder;
import io.liverecord.internal.value.ProviderObject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceContextType;
import jakarta.persistence.SynchronizationType;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** Reads Payara's descriptors of the application, which hold the factories of the units that some bean refers to. */
public final class PayaraUnits implements UnitFinder {
    private static final String CONTAINER = "com.sun.enterprise.container.common.";
    private static final String ENVIRONMENTS = CONTAINER + "spi.util.ComponentEnvManager";

    @Override
    public boolean recognises(String registryClass) {
        return registryClass.startsWith("com.sun.enterprise.");
    }

    @Override
    public List<ContainerUnit> units(TransactionSynchronizationRegistry registry) throws ReflectiveOperationException {
        Object environment = new ProviderObject(service(ENVIRONMENTS))
                .require("getCurrentJndiNameEnvironment")
                .value();
        ProviderObject application = new ProviderObject(Class.forName("com.sun.enterprise.deployment.util.DOLUtils")
                .getMethod("getApplicationFromEnv", Class.forName("com.sun.enterprise.deployment.JndiNameEnvironment"))
                .invoke(null, environment));
        List<ProviderObject> holders =
                new ArrayList<>(application.require("getBundleDescriptors").list());
        holders.add(application);
        // A unit that an earlier call has shown to other modules is listed under each of them.
        IdentityHashMap<Object, ContainerUnit> byFactory = new IdentityHashMap<>();
        for (ProviderObject holder : holders) {
            if (holder.field("entityManagerFactories").value() instanceof Map<?, ?> named) {
                named.forEach((name, factory) ->
                        byFactory.put(factory, new Unit(name.toString(), (EntityManagerFactory) factory, application)));
            }
        }
        return List.copyOf(byFactory.values());
    }

    private static Object service(String type) throws ReflectiveOperationException {
        return Class.forName("org.glassfish.internal.api.Globals")
                .getMethod("get", Class.class)
                .invoke(null, Class.forName(type));
    }

    private record Unit(String name, EntityManagerFactory factory, ProviderObject application)
            implements ContainerUnit {
        @Override
        public EntityManager persistenceContext() throws ReflectiveOperationException {
            showToOtherModules();
            Class<?> type = Class.forName(CONTAINER + "impl.EntityManagerWrapper");
            Constructor<?> constructor = type.getConstructors()[0];
            List<Object> services = new ArrayList<>();
            for (Class<?> parameter : constructor.getParameterTypes()) {
                services.add(service(parameter.getName()));
            }
            EntityManager context = (EntityManager) constructor.newInstance(services.toArray());
            ProviderObject wrapper = new ProviderObject(context);
            wrapper.require(
                    "initializeEMWrapper",
                    name,
                    PersistenceContextType.TRANSACTION,
                    SynchronizationType.SYNCHRONIZED,
                    new HashMap<>());
            wrapper.set("entityManagerFactory", factory);
            return context;
        }

        /**
         * Payara finds the unit of a bean's {@code @PersistenceContext} at first use, in the module of the calling thread.
         * A policy beside the entities is called from our modules, so those must know the unit too. A module that could
         * see another unit is left alone, because this one would then take the place of its default.
         */
        private void showToOtherModules() {
            List<ProviderObject> ofLibraries =
                    application.require("getEntityManagerFactories").list();
            if (ofLibraries.contains(new ProviderObject(factory))) {
                return;
            }
            for (ProviderObject module :
                    application.require("getBundleDescriptors").list()) {
                boolean isOurs = module.require("getModuleDescriptor")
                        .require("getArchiveUri")
                        .text()
                        .contains("liverecord-ejb");
                if (module.require("getEntityManagerFactories").list().isEmpty() && (isOurs || ofLibraries.isEmpty())) {
                    module.require("addEntityManagerFactory", name, factory);
                }
            }
        }
    }
}
