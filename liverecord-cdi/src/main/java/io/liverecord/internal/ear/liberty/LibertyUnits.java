package io.liverecord.internal.ear.liberty;

import io.liverecord.internal.ear.ContainerUnit;
import io.liverecord.internal.ear.UnitFinder;
import io.liverecord.internal.value.ProviderObject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;

/** Asks Liberty's JPA container, which an application can reach only as an OSGi service. */
public final class LibertyUnits implements UnitFinder {
    @Override
    public boolean recognises(String registryClass) {
        return registryClass.startsWith("com.ibm.");
    }

    @Override
    public List<ContainerUnit> units(TransactionSynchronizationRegistry registry) throws ReflectiveOperationException {
        ProviderObject bundles = new ProviderObject(registry.getClass().getClassLoader())
                .require("getBundle")
                .require("getBundleContext");
        List<ContainerUnit> units = new ArrayList<>();
        for (ProviderObject service : bundles.require("getAllServiceReferences", "com.ibm.ws.jpa.JPAComponent", null)
                .list()) {
            ProviderObject jpa = bundles.require("getService", service.value());
            ProviderObject component = currentComponent(
                    Objects.requireNonNull(jpa.value()).getClass().getClassLoader());
            ProviderObject application = jpa.field("applList")
                    .require("get", component.require("getApplication").value());
            // Liberty keeps no entry for an application without units.
            for (ProviderObject scope : application.ask("getPuScopes").list()) {
                for (ProviderObject file : scope.require("getPxmlsInfo").list()) {
                    for (ProviderObject unit : file.require("getIvPuList").list()) {
                        units.add(new Unit(jpa, unit.require("getIvArchivePuId"), component));
                    }
                }
            }
        }
        return units;
    }

    /** Liberty resolves a unit's data source in the namespace of the component that asks. */
    private static ProviderObject currentComponent(ClassLoader server) throws ReflectiveOperationException {
        Object accessor = Class.forName("com.ibm.ws.threadContext.ComponentMetaDataAccessorImpl", true, server)
                .getMethod("getComponentMetaDataAccessor")
                .invoke(null);
        return new ProviderObject(accessor).require("getComponentMetaData").require("getJ2EEName");
    }

    private record Unit(ProviderObject jpa, ProviderObject id, ProviderObject component) implements ContainerUnit {
        private static final boolean WRAPPED = true;
        private static final boolean EXTENDED = false;
        private static final boolean UNSYNCHRONIZED = false;

        @Override
        public String name() {
            return id.require("getModJarName").text() + "#"
                    + id.require("getPuName").text();
        }

        @Override
        public EntityManagerFactory factory() {
            return (EntityManagerFactory) Objects.requireNonNull(
                    jpa.require("getEntityManagerFactory", id.value(), component.value(), WRAPPED)
                            .value());
        }

        @Override
        public EntityManager persistenceContext() {
            return (EntityManager) Objects.requireNonNull(jpa.require(
                            "getEntityManager",
                            id.value(),
                            component.value(),
                            "liverecord/context",
                            EXTENDED,
                            UNSYNCHRONIZED,
                            new HashMap<>())
                    .value());
        }
    }
}
