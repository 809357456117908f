package io.liverecord.internal.persistence;

import jakarta.persistence.EntityManager;
import jakarta.persistence.FlushModeType;
import jakarta.persistence.PersistenceException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.AbstractSet;
import java.util.Collections;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Works by reflection, because Open Liberty hides EclipseLink's classes from applications. */
final class EclipseLinkProvider implements Provider {
    private static final ClassValue<Internals> INTERNALS = new ClassValue<>() {
        @Override
        protected Internals computeValue(Class<?> managerType) {
            try {
                return new Internals(managerType);
            } catch (ReflectiveOperationException changed) {
                throw new IllegalStateException(
                        "LiveRecord cannot read past the shared cache of this version of EclipseLink. Use 4.0.",
                        changed);
            }
        }
    };

    /**
     * EclipseLink's cache hints do not reach associations, and its cascading refresh reloads the graph row by row. But a
     * unit of work that has begun its database transaction builds objects straight from rows, without storing them,
     * for the classes that it believes it has changed. So this one is told that it has changed all of them.
     */
    @Override
    public void bypassSharedCache(EntityManager manager) {
        manager.setFlushMode(FlushModeType.COMMIT);
        manager.setProperty("eclipselink.flush-clear.cache", "DropInvalidate");
        Internals internals = INTERNALS.get(manager.getDelegate().getClass());
        reflect(() -> internals.isolate(manager.getDelegate()));
    }

    @Override
    public <T> T withConnection(EntityManager manager, Jdbc.Work<T> work) throws SQLException {
        return work.run(manager.unwrap(Connection.class));
    }

    @Override
    public Connection connect(EntityManager manager) {
        Internals internals = INTERNALS.get(manager.getDelegate().getClass());
        return reflect(() -> internals.connect(manager.getDelegate()));
    }

    private static <T> T reflect(Reflective<T> call) {
        try {
            return call.run();
        } catch (InvocationTargetException failure) {
            throw new PersistenceException(failure.getCause());
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException(failure);
        }
    }

    private interface Reflective<T> {
        T run() throws ReflectiveOperationException;
    }

    private static final class Internals {
        private final Method unitOfWork;
        private final Method databaseSession;
        private final Method isInTransaction;
        private final Method beginEarlyTransaction;
        private final Method login;
        private final Method connectToDatasource;
        private final Field changedClasses;
        private final Field identityMapAccessor;
        private final Constructor<?> newIdentityMaps;
        private final Constructor<?> newPlainAccessor;

        Internals(Class<?> managerType) throws ReflectiveOperationException {
            unitOfWork = managerType.getMethod("getUnitOfWork");
            databaseSession = managerType.getMethod("getDatabaseSession");
            ClassLoader core = unitOfWork.getReturnType().getClassLoader();
            Class<?> session = load(core, "internal.sessions.AbstractSession");
            Class<?> work = load(core, "internal.sessions.RepeatableWriteUnitOfWork");
            Class<?> identityMaps = load(core, "internal.identitymaps.IdentityMapManager");
            isInTransaction = work.getMethod("isInTransaction");
            beginEarlyTransaction = work.getMethod("beginEarlyTransaction");
            login = session.getMethod("getDatasourceLogin");
            connectToDatasource = login.getReturnType()
                    .getMethod(
                            "connectToDatasource",
                            load(core, "internal.databaseaccess.Accessor"),
                            load(core, "sessions.Session"));
            changedClasses = work.getDeclaredField("classesToBeInvalidated");
            changedClasses.setAccessible(true);
            identityMapAccessor = session.getDeclaredField("identityMapAccessor");
            identityMapAccessor.setAccessible(true);
            newIdentityMaps = identityMaps.getConstructor(session);
            newPlainAccessor = identityMapAccessor.getType().getConstructor(session, identityMaps);
        }

        Object isolate(Object manager) throws ReflectiveOperationException {
            Object work = unitOfWork.invoke(manager);
            changedClasses.set(work, new EveryClass());
            // Batch fetching asks the accessor, and that of a unit of work falls back on the shared cache.
            identityMapAccessor.set(work, newPlainAccessor.newInstance(work, newIdentityMaps.newInstance(work)));
            if (!(Boolean) isInTransaction.invoke(work)) {
                beginEarlyTransaction.invoke(work);
            }
            return work;
        }

        Connection connect(Object manager) throws ReflectiveOperationException {
            Object session = databaseSession.invoke(manager);
            return (Connection) connectToDatasource.invoke(login.invoke(session), null, session);
        }

        private static Class<?> load(@Nullable ClassLoader loader, String name) throws ClassNotFoundException {
            return Class.forName("org.eclipse.persistence." + name, false, loader);
        }
    }

    /** Contains every class but lists none, so that nothing in the shared cache is ever invalidated for it. */
    private static final class EveryClass extends AbstractSet<Object> {
        @Override
        public boolean contains(Object descriptor) {
            return true;
        }

        @Override
        public boolean add(Object descriptor) {
            return false;
        }

        @Override
        public Iterator<Object> iterator() {
            return Collections.emptyIterator();
        }

        @Override
        public int size() {
            return 0;
        }
    }
}
