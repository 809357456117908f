package io.liverecord.internal.ear;

import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.List;

/**
 * Lists an application's persistence units through one server's internals. Jakarta EE shows a unit in an EJB module to
 * that module alone, unless a descriptor names the module, and ours cannot know that name.
 */
public interface UnitFinder {
    /** Whether this is the server whose transaction registry has the given class. */
    boolean recognises(String registryClass);

    /** Call it from a component of the application. */
    List<ContainerUnit> units(TransactionSynchronizationRegistry registry) throws ReflectiveOperationException;
}
