package io.liverecord.internal.log;

import io.liverecord.testing.Dbms;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.sql.DataSource;

/** A pool that neither validates nor resets a connection, and records what is prepared. */
public final class TestPool implements AutoCloseable {
    /** A statement, with the values of its parameters by their places. */
    public record Query(String sql, Map<Integer, Object> values) {}

    private final String url;
    private final Deque<Connection> idle = new ConcurrentLinkedDeque<>();
    private final Set<Connection> lent = ConcurrentHashMap.newKeySet();
    private final List<Query> statements = Collections.synchronizedList(new ArrayList<>());

    TestPool(String url) {
        this.url = url;
    }

    public DataSource dataSource() {
        return proxy(DataSource.class, (self, method, arguments) -> switch (method.getName()) {
            case "getConnection" -> lend();
            case "hashCode", "equals", "toString" -> method.invoke(this, arguments);
            default -> throw new UnsupportedOperationException(method.getName());
        });
    }

    /** The SQL prepared since the last call. */
    public List<String> takeStatements() {
        return takeQueries().stream().map(Query::sql).toList();
    }

    public List<Query> takeQueries() {
        synchronized (statements) {
            List<Query> taken = List.copyOf(statements);
            statements.clear();
            return taken;
        }
    }

    public int lentCount() {
        return lent.size();
    }

    List<Connection> idle() {
        return List.copyOf(idle);
    }

    /** A connection outside the pool, as another program would have. */
    public Connection connect() throws SQLException {
        return Dbms.connectForScripts(url);
    }

    @Override
    public void close() throws SQLException {
        for (Connection connection : idle) {
            connection.close();
        }
        for (Connection connection : lent) {
            connection.close();
        }
    }

    static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(TestPool.class.getClassLoader(), new Class<?>[] {type}, handler));
    }

    private Connection lend() throws SQLException {
        Connection pooled = idle.poll();
        Connection physical = pooled != null ? pooled : Dbms.connect(url);
        lent.add(physical);
        AtomicBoolean returned = new AtomicBoolean();
        return proxy(Connection.class, (self, method, arguments) -> {
            if (method.getName().equals("close")) {
                if (!returned.getAndSet(true) && lent.remove(physical) && !physical.isClosed()) {
                    idle.push(physical);
                }
                return null;
            }
            if (method.getName().equals("prepareStatement")) {
                Query query = new Query((String) arguments[0], new HashMap<>());
                statements.add(query);
                return noting(query, (PreparedStatement) invoke(method, physical, arguments));
            }
            return invoke(method, physical, arguments);
        });
    }

    private static PreparedStatement noting(Query query, PreparedStatement statement) {
        return proxy(PreparedStatement.class, (self, method, arguments) -> {
            if (method.getName().startsWith("set") && arguments.length > 1) {
                query.values.put((Integer) arguments[0], arguments[1]);
            }
            return method.getName().equals("equals") ? self == arguments[0] : invoke(method, statement, arguments);
        });
    }

    private static Object invoke(Method method, Object target, Object[] arguments) throws Throwable {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException failure) {
            throw failure.getCause();
        }
    }
}
