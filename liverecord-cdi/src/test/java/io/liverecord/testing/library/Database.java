package io.liverecord.testing.library;

import io.liverecord.testing.TestPostgres;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.sql.DataSource;

/** A new database behind a small pool that notes every statement. */
public final class Database {
    private final String url;
    private final Deque<Connection> idle = new ConcurrentLinkedDeque<>();
    private volatile List<String> noted;

    public Database(Setup setup) {
        url = setup.isPostgres()
                ? TestPostgres.shared().newDatabase().url()
                : "jdbc:h2:mem:" + UUID.randomUUID() + ";MODE=LEGACY";
    }

    public Connection connect() throws SQLException {
        Connection waiting = idle.poll();
        Connection real =
                waiting != null ? waiting : DriverManager.getConnection(url, TestPostgres.USER, TestPostgres.PASSWORD);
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

    public void execute(List<String> statements) {
        try (Connection connection = connect();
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
