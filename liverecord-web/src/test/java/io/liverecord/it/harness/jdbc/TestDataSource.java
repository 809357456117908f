package io.liverecord.it.harness.jdbc;

import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Properties;
import java.util.logging.Logger;
import javax.sql.DataSource;

/** A data source that records its statements, and that no server can take for an XA one, as they do H2's own. */
public class TestDataSource implements DataSource {
    /** EclipseLink's identity columns need the legacy mode. */
    private static final String H2_SETTINGS = ";MODE=LEGACY;DB_CLOSE_DELAY=-1;LOCK_TIMEOUT=20000";

    String url;
    String user = "liverecord";
    String password = "liverecord";
    private String description;

    /** Added here because WildFly cuts a data source's URL at semicolons. */
    static String withSettings(String url) {
        return url.startsWith("jdbc:h2:") ? url + H2_SETTINGS : url;
    }

    public void setUrl(String url) {
        this.url = withSettings(url);
    }

    public void setUser(String user) {
        this.user = user;
    }

    public void setPassword(String password) {
        this.password = password;
    }

    public void setDescription(String description) {
        this.description = description;
    }

    public String getDescription() {
        return description;
    }

    @Override
    public Connection getConnection() throws SQLException {
        return getConnection(user, password);
    }

    @Override
    public Connection getConnection(String user, String password) throws SQLException {
        Properties credentials = new Properties();
        credentials.setProperty("user", user);
        credentials.setProperty("password", password);
        Driver driver = url.startsWith("jdbc:h2:") ? new org.h2.Driver() : new org.postgresql.Driver();
        return Statements.recording(driver.connect(url, credentials), url);
    }

    @Override
    public PrintWriter getLogWriter() {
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
}
