package io.liverecord.internal.orm.hibernate;

import io.liverecord.internal.capture.ChangeListener;
import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.tables.HeadRow;
import io.liverecord.internal.tables.ReceiptRow;
import io.liverecord.internal.tables.UpdateRow;
import io.liverecord.internal.value.ProviderObject;
import java.util.List;
import org.hibernate.boot.Metadata;
import org.hibernate.boot.spi.BootstrapContext;
import org.hibernate.engine.spi.CollectionEntry;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.event.service.spi.EventListenerRegistry;
import org.hibernate.event.spi.AbstractCollectionEvent;
import org.hibernate.event.spi.AbstractEvent;
import org.hibernate.event.spi.EventType;
import org.hibernate.event.spi.PostDeleteEvent;
import org.hibernate.event.spi.PostDeleteEventListener;
import org.hibernate.event.spi.PostInsertEvent;
import org.hibernate.event.spi.PostInsertEventListener;
import org.hibernate.event.spi.PostLoadEvent;
import org.hibernate.event.spi.PostUpdateEvent;
import org.hibernate.event.spi.PostUpdateEventListener;
import org.hibernate.event.spi.PostUpsertEvent;
import org.hibernate.event.spi.PostUpsertEventListener;
import org.hibernate.event.spi.PreUpsertEvent;
import org.hibernate.integrator.spi.Integrator;
import org.hibernate.mapping.Column;
import org.hibernate.persister.collection.CollectionPersister;
import org.hibernate.persister.entity.EntityPersister;
import org.hibernate.resource.beans.spi.ManagedBeanRegistry;
import org.hibernate.service.spi.SessionFactoryServiceRegistry;

/**
 * Tells the {@link ChangeListener} what Hibernate would not. It calls no listener when only a collection of an entity
 * without a version changes or when a stateless session writes, and it ignores our default listener when an earlier mapping file has unit defaults. What
 * is reported twice is merged. Hibernate finds this class as a service; other providers never load it.
 */
public final class HibernateEvents implements Integrator {
    @Override
    public void integrate(Metadata metadata, BootstrapContext bootstrap, SessionFactoryImplementor factory) {
        ManagedBeanRegistry beans = factory.getServiceRegistry().requireService(ManagedBeanRegistry.class);
        boolean holdsLog = metadata.getEntityBinding(UpdateRow.class.getName()) != null;
        if (holdsLog) {
            HibernateTenants.install(metadata, factory);
            unquoteColumnDefinitions(metadata);
        }
        HibernateUnit unit = new HibernateUnit(
                factory, () -> beans.getBean(ChangeListener.class).getBeanInstance(), holdsLog);
        HibernateStatements statements = factory.getServiceRegistry().getService(HibernateStatements.class);
        if (statements != null) {
            statements.watch(factory, unit);
        }
        Relay relay = new Relay(unit);
        EventListenerRegistry events = factory.getServiceRegistry().requireService(EventListenerRegistry.class);
        events.getEventListenerGroup(EventType.POST_LOAD).appendListener(relay::onLoad);
        events.getEventListenerGroup(EventType.POST_INSERT).appendListener(relay);
        events.getEventListenerGroup(EventType.POST_UPDATE).appendListener(relay);
        events.getEventListenerGroup(EventType.PRE_UPSERT).appendListener(relay::beforeUpsert);
        events.getEventListenerGroup(EventType.POST_UPSERT).appendListener(relay);
        events.getEventListenerGroup(EventType.POST_DELETE).appendListener(relay);
        events.getEventListenerGroup(EventType.POST_COLLECTION_RECREATE).appendListener(relay::onCollection);
        events.getEventListenerGroup(EventType.POST_COLLECTION_UPDATE).appendListener(relay::onCollection);
        events.getEventListenerGroup(EventType.POST_COLLECTION_REMOVE).appendListener(relay::onCollection);
    }

    @Override
    public void disintegrate(SessionFactoryImplementor factory, SessionFactoryServiceRegistry services) {
        // The listeners end with the factory.
    }

    /** With hibernate.globally_quoted_identifiers, Hibernate would take our column definitions for the names of types. */
    private static void unquoteColumnDefinitions(Metadata metadata) {
        for (Class<?> entity : List.of(UpdateRow.class, HeadRow.class, ReceiptRow.class)) {
            for (Column column :
                    metadata.getEntityBinding(entity.getName()).getTable().getColumns()) {
                String type = column.getSqlType();
                if (type != null && type.matches("([\"`]).*\\1")) {
                    // The setter refuses a second type.
                    new ProviderObject(column).set("sqlTypeName", type.substring(1, type.length() - 1));
                }
            }
        }
    }

    private static final class Relay
            implements PostInsertEventListener,
                    PostUpdateEventListener,
                    PostUpsertEventListener,
                    PostDeleteEventListener {
        private final HibernateUnit unit;
        private volatile boolean hasLoaded;

        Relay(HibernateUnit unit) {
            this.unit = unit;
        }

        @Override
        public void onPostInsert(PostInsertEvent event) {
            unit.written(EntryKind.CREATE, event.getEntity());
            unit.noteTenant(event.getEntity(), tenant -> true);
        }

        @Override
        public void onPostUpdate(PostUpdateEvent event) {
            unit.written(EntryKind.UPDATE, event.getEntity());
            noteTenant(event.getEntity(), event);
        }

        @Override
        public void onPostUpsert(PostUpsertEvent event) {
            unit.written(unit.upserts().end(), event.getEntity());
        }

        @Override
        public void onPostDelete(PostDeleteEvent event) {
            unit.written(EntryKind.DESTROY, event.getEntity());
            noteTenant(event.getEntity(), event);
        }

        @Override
        public boolean requiresPostCommitHandling(EntityPersister persister) {
            return false;
        }

        /** @return false, which lets the upsert go ahead */
        boolean beforeUpsert(PreUpsertEvent event) {
            if (unit.isRecording() && unit.captured().matters(event.getEntity().getClass())) {
                unit.upserts().begin(event.getEntity());
            }
            return false;
        }

        void onLoad(PostLoadEvent event) {
            if (!hasLoaded) {
                unit.listener().prepare(event.getEntity());
                hasLoaded = true;
            }
        }

        void onCollection(AbstractCollectionEvent event) {
            Object owner = event.getAffectedOwnerOrNull();
            // The event of a stateless session has no session, and one about the owner itself always follows it.
            if (owner != null && event.getSession() != null && !isInverse(event)) {
                unit.written(EntryKind.UPDATE, owner);
                noteTenant(owner, event);
            }
        }

        /** A stateless session writes by id alone, so its entity may name another tenant than the row has. */
        private void noteTenant(Object entity, AbstractEvent event) {
            unit.noteTenant(
                    entity,
                    tenant -> event.getSession() != null
                            && tenant.equals(event.getSession().getTenantIdentifierValue()));
        }

        /** An inverse side stores nothing, and the owning side reports its own change. */
        private static boolean isInverse(AbstractCollectionEvent event) {
            CollectionEntry entry = event.getCollection() == null
                    ? null
                    : event.getSession().getPersistenceContextInternal().getCollectionEntry(event.getCollection());
            if (entry == null) {
                return false;
            }
            CollectionPersister persister =
                    entry.getCurrentPersister() != null ? entry.getCurrentPersister() : entry.getLoadedPersister();
            return persister != null && persister.isInverse();
        }
    }
}
