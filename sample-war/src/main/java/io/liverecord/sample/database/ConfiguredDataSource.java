package io.liverecord.sample.database;

import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Properties;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Connects to {@code SAMPLE_DB_URL}, or else to an H2 file under the working directory. It exists because no way of
 * naming an environment variable in {@code @DataSourceDefinition} works on every server.
 */
public class ConfiguredDataSource implements DataSource {
    private static final String DEFAULT_URL = "jdbc:h2:file:./sample-data/bookshop";
    /** EclipseLink's identity columns need the legacy mode. With a write delay, a killed server loses commits. */
    private static final String H2_SETTINGS = ";MODE=LEGACY;WRITE_DELAY=0;LOCK_TIMEOUT=20000;DB_CLOSE_ON_EXIT=FALSE";

    private String applicationName = "";

    public void setApplicationName(String applicationName) {
        this.applicationName = applicationName;
    }

    @Override
    public Connection getConnection() throws SQLException {
        String url = environment("SAMPLE_DB_URL", DEFAULT_URL);
        Properties properties = new Properties();
        properties.setProperty("user", environment("SAMPLE_DB_USER", "sample"));
        properties.setProperty("password", environment("SAMPLE_DB_PASSWORD", ""));
        // DriverManager does not find drivers that come with a WAR.
        if (url.startsWith("jdbc:postgresql:")) {
            properties.setProperty("ApplicationName", applicationName);
            return driver("org.postgresql.Driver").connect(url, properties);
        }
        if (url.startsWith("jdbc:mariadb:")) {
            return driver("org.mariadb.jdbc.Driver").connect(url, properties);
        }
        if (url.startsWith("jdbc:h2:")) {
            return driver("org.h2.Driver").connect(url + H2_SETTINGS, properties);
        }
        throw new SQLException(
                "SAMPLE_DB_URL must start with jdbc:postgresql:, jdbc:mariadb: or jdbc:h2:, or be left unset.");
    }

    /** Pools pass their own, empty, credentials. */
    @Override
    public Connection getConnection(String user, String password) throws SQLException {
        return getConnection();
    }

    @Override
    public @Nullable PrintWriter getLogWriter() {
        return null;
    }

    @Override
    public void setLogWriter(PrintWriter writer) {}

    @Override
    public int getLoginTimeout() {
        return 0;
    }

    @Override
    public void setLoginTimeout(int seconds) {}

    @Override
    public Logger getParentLogger() throws SQLFeatureNotSupportedException {
        throw new SQLFeatureNotSupportedException();
    }

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        if (!isWrapperFor(type)) {
            throw new SQLException("Not a " + type.getName());
        }
        return type.cast(this);
    }

    @Override
    public boolean isWrapperFor(Class<?> type) {
        return type.isInstance(this);
    }

    private static Driver driver(String name) throws SQLException {
        try {
            return Class.forName(name).asSubclass(Driver.class).getConstructor().newInstance();
        } catch (ReflectiveOperationException e) {
            throw new SQLException(name + " is missing. On Liberty, copy all of server-libs to lib/global.", e);
        }
    }

    private static String environment(String name, String otherwise) {
        String value = System.getenv(name);
        return value == null || value.isBlank() ? otherwise : value;
    }
}
