package io.liverecord.internal.ear;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import javax.naming.NamingException;

/** A persistence unit that the server has started. */
public interface ContainerUnit {
    String name();

    EntityManagerFactory factory();

    /** What {@code @PersistenceContext} would inject for this unit. Asked only of the unit that LiveRecord uses. */
    EntityManager persistenceContext() throws ReflectiveOperationException, NamingException;
}
