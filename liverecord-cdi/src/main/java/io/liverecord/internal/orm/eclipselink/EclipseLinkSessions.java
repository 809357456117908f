package io.liverecord.internal.orm.eclipselink;

import io.liverecord.internal.orm.OrmSessions;
import jakarta.persistence.EntityManager;
import jakarta.persistence.FlushModeType;
import jakarta.persistence.PersistenceException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.util.AbstractSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Works by reflection, because Open Liberty hides EclipseLink's classes from applications. */
final class EclipseLinkSessions implements OrmSessions {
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
    public <T> T withConnection(EntityManager manager, Function<Connection, T> work) {
        Connection connection = manager.unwrap(Connection.class);
        if (connection == null) {
            Internals internals = INTERNALS.get(manager.getDelegate().getClass());
            connection = reflect(() -> internals.enlist(manager.getDelegate()));
        }
        return work.apply(connection);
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
        private final Method accessor;
        private final Method parent;
        private final Method beginCall;
        private final Method endCall;
        private final Method connection;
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
            accessor = work.getMethod("getAccessor");
            parent = work.getMethod("getParent");
            beginCall = accessor.getReturnType().getMethod("incrementCallCount", session);
            endCall = accessor.getReturnType().getMethod("decrementCallCount");
            connection = accessor.getReturnType().getMethod("getConnection");
            login = session.getMethod("getDatasourceLogin");
            connectToDatasource = login.getReturnType()
                    .getMethod("connectToDatasource", accessor.getReturnType(), load(core, "sessions.Session"));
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

        /** Under JTA, a unit of work that has begun its transaction has no connection until its first call. */
        Connection enlist(Object manager) throws ReflectiveOperationException {
            Object work = unitOfWork.invoke(manager);
            Object access = accessor.invoke(work);
            beginCall.invoke(access, parent.invoke(work));
            endCall.invoke(access);
            return (Connection) connection.invoke(access);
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
