package io.liverecord.internal.orm.hibernate;

import io.liverecord.internal.capture.CapturedModels;
import io.liverecord.internal.capture.OrmCapture;
import io.liverecord.internal.capture.Recorder;
import io.liverecord.internal.capture.Tables;
import io.liverecord.internal.orm.AttributeMapping;
import io.liverecord.internal.orm.Orm;
import io.liverecord.internal.orm.OrmAnnotations;
import io.liverecord.internal.orm.OrmSessions;
import io.liverecord.internal.query.Jpa;
import io.liverecord.internal.query.OrmQueries;
import io.liverecord.internal.tenant.Tenants;
import io.liverecord.internal.value.ProviderObject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.metamodel.Metamodel;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Hibernate 6.6 and 7. This class names none of theirs, because it is loaded on every server. */
public final class HibernateOrm implements Orm, OrmQueries, OrmCapture {
    private static final String PACKAGE = "org.hibernate.";
    private static final List<String> LAZY_PACKAGES =
            List.of(PACKAGE + "proxy.", PACKAGE + "collection.", PACKAGE + "bytecode.enhance.spi.interceptor.");

    /** The session factory, or nothing on another provider. */
    static ProviderObject factoryOf(Metamodel metamodel) {
        return new ProviderObject(metamodel).ask("getTypeConfiguration").ask("getSessionFactory");
    }

    static ProviderObject persisterOf(Metamodel metamodel, Class<?> entity) {
        return factoryOf(metamodel).ask("getMappingMetamodel").ask("findEntityDescriptor", entity);
    }

    @Override
    public String name() {
        return "Hibernate";
    }

    @Override
    public boolean owns(String className) {
        return className.startsWith(PACKAGE);
    }

    @Override
    public OrmSessions sessions() {
        return HibernateSessions.create();
    }

    @Override
    public OrmAnnotations annotations() {
        return new HibernateAnnotations();
    }

    @Override
    public AttributeMapping mapping(Metamodel metamodel, Class<?> entity, List<String> path) {
        return HibernateMappings.read(metamodel, entity, path);
    }

    @Override
    public String tableName(Metamodel metamodel, Class<?> entity) {
        return persisterOf(metamodel, entity).ask("getIdentifierTableName").text();
    }

    @Override
    public Tenants tenants(Metamodel metamodel) {
        return HibernateTenants.ofFactory(
                Objects.requireNonNull(factoryOf(metamodel).value()));
    }

    @Override
    public List<String> separateTenantTables(Metamodel metamodel) {
        return factoryOf(metamodel)
                        .ask("getSessionFactoryOptions")
                        .ask("isMultiTenancyEnabled")
                        .isTrue()
                ? List.of("The persistence unit has a schema or a database per tenant, through"
                        + " hibernate.multi_tenant_connection_provider")
                : List.of();
    }

    @Override
    public Weaving weaving() {
        return new Weaving("$$_hibernate_", "$$_hibernate_read_", "$$_hibernate_write_");
    }

    @Override
    public @Nullable ProxyAccess proxies() {
        try {
            Class.forName(PACKAGE + "proxy.HibernateProxy");
            return HibernateProxies.create();
        } catch (ClassNotFoundException absent) {
            return null;
        }
    }

    @Override
    public boolean isLazyAssociation(StackTraceElement frame) {
        return LAZY_PACKAGES.stream().anyMatch(frame.getClassName()::startsWith);
    }

    @Override
    public boolean callsEntityCallback(StackTraceElement frame) {
        return owns(frame.getClassName()) && frame.getMethodName().equals("performCallback");
    }

    @Override
    public boolean isNullCheck(Throwable failure) {
        return failure.getClass().getName().equals(PACKAGE + "PropertyValueException");
    }

    @Override
    public Jpa queries(EntityManager manager, boolean batches) {
        return HibernateJpa.create(manager, batches);
    }

    @Override
    public Tables tables(EntityManagerFactory factory, CapturedModels captured) {
        return HibernateTables.read(factory, captured);
    }

    @Override
    public void listen(EntityManagerFactory factory, Recorder recorder) {
        // HibernateEvents has listened since the unit started, and finds the recorder through CDI.
    }
}
