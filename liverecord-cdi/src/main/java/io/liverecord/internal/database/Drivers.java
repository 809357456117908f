package io.liverecord.internal.database;

import io.liverecord.internal.value.Types;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** Reaches through a pool's wrapper to the driver, whose classes the application may lack, or have a second copy of. */
public final class Drivers {
    private Drivers() {}

    /** The connection as the driver's type of this name, or null if the pool does not hand that out. */
    public static @Nullable Object unwrap(Connection connection, String typeName) throws SQLException {
        Class<?> type = type(connection, typeName);
        try {
            return type == null ? null : connection.unwrap(type);
        } catch (IllegalArgumentException notAnInterface) {
            // Payara claims to wrap the driver's class, and then tries to make a proxy of it.
            return null;
        }
    }

    /** Calls a public method without parameters. */
    public static @Nullable Object call(Object target, String method) {
        try {
            return target.getClass().getMethod(method).invoke(target);
        } catch (ReflectiveOperationException failure) {
            throw Types.unchecked(failure);
        }
    }

    /** The type of this name that the connection can be unwrapped to, if any. */
    public static @Nullable Class<?> type(Connection connection, String typeName) throws SQLException {
        Class<?> type = wrappedType(connection, typeName, Drivers.class);
        if (type != null) {
            return type;
        }
        // Pools do not wrap a result's metadata, so its class loader is the driver's.
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery("SELECT 1")) {
            return wrappedType(connection, typeName, result.getMetaData().getClass());
        }
    }

    private static @Nullable Class<?> wrappedType(Connection connection, String typeName, Class<?> neighbour)
            throws SQLException {
        try {
            Class<?> type = Class.forName(typeName, false, neighbour.getClassLoader());
            return connection.isWrapperFor(type) ? type : null;
        } catch (ClassNotFoundException absent) {
            return null;
        }
    }
}
