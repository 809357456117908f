package io.liverecord.internal.ear;

import javax.naming.NamingException;

import jakarta.persistence.EntityManagerFactory;

import jakarta.persistence.EntityManager;

/** A persistence unit that the server has started. */
public interface ContainerUnit {
    String name();

    EntityManagerFactory factory();

    /** What {@code @PersistenceContext} would inject for this unit. Asked only of the unit that LiveRecord uses. */
    EntityManager persistenceContext() throws ReflectiveOperationException, NamingException;
}
