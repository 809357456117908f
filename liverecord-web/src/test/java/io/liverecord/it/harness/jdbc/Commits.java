package io.liverecord.it.harness.jdbc;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Fails a commit on request, as a database does that goes away just then. */
public final class Commits {
    private static final Set<String> DOOMED_URLS = ConcurrentHashMap.newKeySet();

    private Commits() {}

    public static void failDispatchersNext(String url) {
        DOOMED_URLS.add(TestDataSource.withSettings(url));
    }

    public static boolean isFailureDue(String url) {
        return DOOMED_URLS.contains(TestDataSource.withSettings(url));
    }

    static void beforeCommit(Connection connection, String url) throws SQLException {
        if (Thread.currentThread().getName().equals("liverecord-dispatcher") && DOOMED_URLS.remove(url)) {
            connection.rollback();
            throw new SQLException("The test fails this commit.", "08006");
        }
    }
}
