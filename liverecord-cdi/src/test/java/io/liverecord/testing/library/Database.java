package io.liverecord.testing.library;

import io.liverecord.testing.Dbms;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.sql.DataSource;

/** A new database behind a small pool that notes every statement. */
public final class Database {
    private final String url;
    private final Deque<Connection> idle = new ConcurrentLinkedDeque<>();
    private volatile List<String> noted;

    public Database(Setup setup) {
        url = setup.dbms().newDatabase();
    }

    public Connection connect() throws SQLException {
        Connection waiting = idle.poll();
        Connection real = waiting != null ? waiting : Dbms.connect(url);
        real.setAutoCommit(true);
        return proxy(Connection.class, (self, method, arguments) -> {
            if (method.getName().equals("close")) {
                idle.add(real);
                return null;
            } else if (method.getName().equals("prepareStatement") && noted != null) {
                noted.add((String) arguments[0]);
            }
            try {
                return method.invoke(real, arguments);
            } catch (InvocationTargetException failure) {
                throw failure.getCause();
            }
        });
    }

    /** The pooled connection keeps a database of H2 alive. */
    public void execute(List<String> statements) {
        try (Connection unused = connect();
                Connection connection = Dbms.connectForScripts(url);
                Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    public List<String> statementsDuring(Runnable work) {
        List<String> statements = new CopyOnWriteArrayList<>();
        noted = statements;
        try {
            work.run();
            return statements;
        } finally {
            noted = null;
        }
    }

    DataSource dataSource() {
        return proxy(
                DataSource.class,
                (self, method, arguments) ->
                        method.getName().equals("getConnection") ? connect() : method.invoke(url, arguments));
    }

    static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(Database.class.getClassLoader(), new Class<?>[] {type}, handler));
    }
}
