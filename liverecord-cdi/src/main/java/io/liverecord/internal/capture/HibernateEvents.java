package io.liverecord.internal.capture;

import java.util.function.Supplier;
import org.hibernate.boot.Metadata;
import org.hibernate.boot.spi.BootstrapContext;
import org.hibernate.engine.spi.CollectionEntry;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.event.service.spi.EventListenerRegistry;
import org.hibernate.event.spi.AbstractCollectionEvent;
import org.hibernate.event.spi.EventType;
import org.hibernate.event.spi.PostDeleteEvent;
import org.hibernate.event.spi.PostDeleteEventListener;
import org.hibernate.event.spi.PostInsertEvent;
import org.hibernate.event.spi.PostInsertEventListener;
import org.hibernate.event.spi.PostLoadEvent;
import org.hibernate.event.spi.PostUpdateEvent;
import org.hibernate.event.spi.PostUpdateEventListener;
import org.hibernate.integrator.spi.Integrator;
import org.hibernate.persister.collection.CollectionPersister;
import org.hibernate.persister.entity.EntityPersister;
import org.hibernate.resource.beans.spi.ManagedBeanRegistry;
import org.hibernate.service.spi.SessionFactoryServiceRegistry;

/**
 * Tells the {@link ChangeListener} what Hibernate would not. It calls no listener when only a collection of an entity
 * without a version changes, and it ignores our default listener when an earlier mapping file has unit defaults. What
 * is reported twice is merged. Hibernate finds this class as a service; other providers never load it.
 */
public final class HibernateEvents implements Integrator {
    @Override
    public void integrate(Metadata metadata, BootstrapContext bootstrap, SessionFactoryImplementor factory) {
        ManagedBeanRegistry beans = factory.getServiceRegistry().requireService(ManagedBeanRegistry.class);
        Relay relay = new Relay(() -> beans.getBean(ChangeListener.class).getBeanInstance());
        EventListenerRegistry events = factory.getServiceRegistry().requireService(EventListenerRegistry.class);
        events.getEventListenerGroup(EventType.POST_LOAD).appendListener(relay::onLoad);
        events.getEventListenerGroup(EventType.POST_INSERT).appendListener(relay);
        events.getEventListenerGroup(EventType.POST_UPDATE).appendListener(relay);
        events.getEventListenerGroup(EventType.POST_DELETE).appendListener(relay);
        events.getEventListenerGroup(EventType.POST_COLLECTION_RECREATE).appendListener(relay::onCollection);
        events.getEventListenerGroup(EventType.POST_COLLECTION_UPDATE).appendListener(relay::onCollection);
        events.getEventListenerGroup(EventType.POST_COLLECTION_REMOVE).appendListener(relay::onCollection);
    }

    @Override
    public void disintegrate(SessionFactoryImplementor factory, SessionFactoryServiceRegistry services) {
        // The listeners end with the factory.
    }

    /** Asks for the listener late, because CDI starts after the persistence unit. */
    private static final class Relay
            implements PostInsertEventListener, PostUpdateEventListener, PostDeleteEventListener {
        private final Supplier<ChangeListener> listener;
        private volatile boolean hasLoaded;

        Relay(Supplier<ChangeListener> listener) {
            this.listener = listener;
        }

        @Override
        public void onPostInsert(PostInsertEvent event) {
            listener.get().created(event.getEntity());
        }

        @Override
        public void onPostUpdate(PostUpdateEvent event) {
            listener.get().updated(event.getEntity());
        }

        @Override
        public void onPostDelete(PostDeleteEvent event) {
            listener.get().destroyed(event.getEntity());
        }

        @Override
        public boolean requiresPostCommitHandling(EntityPersister persister) {
            return false;
        }

        void onLoad(PostLoadEvent event) {
            if (!hasLoaded) {
                listener.get().prepare(event.getEntity());
                hasLoaded = true;
            }
        }

        void onCollection(AbstractCollectionEvent event) {
            Object owner = event.getAffectedOwnerOrNull();
            if (owner != null && !isInverse(event)) {
                listener.get().updated(owner);
            }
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
