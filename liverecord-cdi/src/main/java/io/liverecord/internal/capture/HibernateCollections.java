package io.liverecord.internal.capture;

import java.util.function.Consumer;
import org.hibernate.boot.Metadata;
import org.hibernate.boot.spi.BootstrapContext;
import org.hibernate.engine.spi.CollectionEntry;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.event.service.spi.EventListenerRegistry;
import org.hibernate.event.spi.AbstractCollectionEvent;
import org.hibernate.event.spi.EventType;
import org.hibernate.integrator.spi.Integrator;
import org.hibernate.persister.collection.CollectionPersister;
import org.hibernate.resource.beans.spi.ManagedBeanRegistry;
import org.hibernate.service.spi.SessionFactoryServiceRegistry;

/**
 * Hibernate calls no entity listener when only a collection changes, unless the entity has a version. This passes such
 * changes on as updates. Hibernate finds it as a service; other providers never load it.
 */
public final class HibernateCollections implements Integrator {
    @Override
    public void integrate(Metadata metadata, BootstrapContext bootstrap, SessionFactoryImplementor factory) {
        ManagedBeanRegistry beans = factory.getServiceRegistry().requireService(ManagedBeanRegistry.class);
        Consumer<AbstractCollectionEvent> report = event -> {
            Object owner = event.getAffectedOwnerOrNull();
            if (owner != null && !isInverse(event)) {
                beans.getBean(ChangeListener.class).getBeanInstance().updated(owner);
            }
        };
        EventListenerRegistry listeners = factory.getServiceRegistry().requireService(EventListenerRegistry.class);
        listeners.getEventListenerGroup(EventType.POST_COLLECTION_RECREATE).appendListener(report::accept);
        listeners.getEventListenerGroup(EventType.POST_COLLECTION_UPDATE).appendListener(report::accept);
        listeners.getEventListenerGroup(EventType.POST_COLLECTION_REMOVE).appendListener(report::accept);
    }

    @Override
    public void disintegrate(SessionFactoryImplementor factory, SessionFactoryServiceRegistry services) {
        // The listeners end with the factory.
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
