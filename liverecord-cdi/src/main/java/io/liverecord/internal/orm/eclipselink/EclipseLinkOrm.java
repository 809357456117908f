package io.liverecord.internal.orm.eclipselink;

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
import jakarta.persistence.metamodel.Attribute;
import jakarta.persistence.metamodel.Metamodel;
import java.util.List;

/** EclipseLink 4 and 5. No class of this folder names one of theirs, because Open Liberty hides them from applications. */
public final class EclipseLinkOrm implements Orm, OrmQueries, OrmCapture {
    private static final String PACKAGE = "org.eclipse.persistence.";

    @Override
    public String name() {
        return "EclipseLink";
    }

    @Override
    public boolean owns(String className) {
        return className.startsWith(PACKAGE);
    }

    @Override
    public OrmSessions sessions() {
        return new EclipseLinkSessions();
    }

    @Override
    public OrmAnnotations annotations() {
        return new EclipseLinkAnnotations();
    }

    @Override
    public AttributeMapping mapping(Metamodel metamodel, Class<?> entity, List<String> path) {
        return EclipseLinkMappings.read(metamodel, entity, path);
    }

    @Override
    public String tableName(Metamodel metamodel, Class<?> entity) {
        Object platform = new ProviderObject(metamodel)
                .field("session")
                .ask("getDatasourcePlatform")
                .value();
        return new ProviderObject(metamodel.entity(entity))
                .ask("getDescriptor")
                .ask("getTables")
                .list()
                .get(0)
                .ask("getQualifiedNameDelimited", platform)
                .text();
    }

    /** A tenant column that is part of the primary key. */
    @Override
    public boolean isSynthetic(Attribute<?, ?> attribute) {
        return new ProviderObject(attribute)
                .ask("getMapping")
                .ask("isMultitenantPrimaryKeyMapping")
                .isTrue();
    }

    @Override
    public Tenants tenants(Metamodel metamodel) {
        return EclipseLinkTenants.read(metamodel);
    }

    @Override
    public List<String> separateTenantTables(Metamodel metamodel) {
        return EclipseLinkTenants.separateTables(metamodel);
    }

    @Override
    public Weaving weaving() {
        return new Weaving("_persistence_", "_persistence_get_", "_persistence_set_");
    }

    @Override
    public boolean isLazyAssociation(StackTraceElement frame) {
        return frame.getClassName().startsWith(PACKAGE + "indirection.")
                || frame.getClassName().startsWith(PACKAGE + "internal.indirection.");
    }

    @Override
    public boolean callsEntityCallback(StackTraceElement frame) {
        return owns(frame.getClassName())
                && frame.getClassName().endsWith("Listener")
                && frame.getMethodName().equals("invokeMethod");
    }

    @Override
    public Jpa queries(EntityManager manager, boolean batches) {
        return new EclipseLinkJpa(manager, batches);
    }

    @Override
    public Tables tables(EntityManagerFactory factory, CapturedModels captured) {
        return new EclipseLinkTables(EclipseLinkTables.sessionOf(factory), captured).tables();
    }

    @Override
    public void listen(EntityManagerFactory factory, Recorder recorder) {
        EclipseLinkEvents.listen(factory, recorder);
    }
}
