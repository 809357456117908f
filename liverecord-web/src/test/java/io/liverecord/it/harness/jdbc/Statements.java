package io.liverecord.it.harness.jdbc;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.Statement;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Records the SQL that is executed through {@link TestDataSource}. */
public final class Statements {
    private static final int KEPT = 50_000;
    private static final Deque<String> RECENT = new ArrayDeque<>();
    private static long count;

    private Statements() {}

    public static synchronized long count() {
        return count;
    }

    public static synchronized List<String> after(long mark) {
        return RECENT.stream().skip(Math.max(0, RECENT.size() - (count - mark))).toList();
    }

    static Connection recording(Connection connection, String url) {
        return (Connection) Proxy.newProxyInstance(
                Statements.class.getClassLoader(), new Class<?>[] {Connection.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("commit")) {
                        Commits.beforeCommit(connection, url);
                    }
                    Object result = forward(proxy, connection, method, arguments);
                    return result instanceof Statement statement
                            ? recording(statement, method.getReturnType(), sqlIn(arguments, ""))
                            : result;
                });
    }

    private static Object recording(Statement statement, Class<?> type, String prepared) {
        return Proxy.newProxyInstance(
                Statements.class.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    if (method.getName().startsWith("execute")) {
                        add(sqlIn(arguments, prepared));
                    }
                    return forward(proxy, statement, method, arguments);
                });
    }

    private static synchronized void add(String sql) {
        count++;
        RECENT.add(sql);
        if (RECENT.size() > KEPT) {
            RECENT.remove();
        }
    }

    private static String sqlIn(Object[] arguments, String otherwise) {
        return arguments != null && arguments[0] instanceof String sql ? sql : otherwise;
    }

    private static Object forward(Object proxy, Object target, Method method, Object[] arguments) throws Throwable {
        if (method.getName().equals("equals")) {
            return proxy == arguments[0];
        }
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException e) {
            throw e.getCause();
        }
    }
}
