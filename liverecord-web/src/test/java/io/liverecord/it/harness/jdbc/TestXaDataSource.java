package io.liverecord.it.harness.jdbc;

import java.sql.SQLException;
import javax.sql.XAConnection;
import javax.sql.XADataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.postgresql.xa.PGXADataSource;

/** The XA data source of either driver. */
public class TestXaDataSource extends TestDataSource implements XADataSource {
    @Override
    public XAConnection getXAConnection() throws SQLException {
        return getXAConnection(user, password);
    }

    @Override
    public XAConnection getXAConnection(String user, String password) throws SQLException {
        if (url.startsWith("jdbc:h2:")) {
            JdbcDataSource h2 = new JdbcDataSource();
            h2.setUrl(url);
            return h2.getXAConnection(user, password);
        }
        PGXADataSource postgres = new PGXADataSource();
        postgres.setUrl(url);
        return postgres.getXAConnection(user, password);
    }
}
