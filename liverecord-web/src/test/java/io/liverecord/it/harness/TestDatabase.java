package io.liverecord.it.harness;

import io.liverecord.it.harness.jdbc.TestDataSource;
import io.liverecord.it.harness.jdbc.TestXaDataSource;
import io.liverecord.testing.TestPostgres;
import java.util.UUID;

/** A database of this run's kind. An H2 one lives in the server's memory, so only the server can reach it. */
public record TestDatabase(String url) {
    public static final int POOL_SIZE = 32;

    public static TestDatabase create() {
        return new TestDatabase(
                isPostgres() ? TestPostgres.shared().newDatabase().url() : "jdbc:h2:mem:" + UUID.randomUUID());
    }

    public static boolean isPostgres() {
        return ServerFiles.DATABASE.equals("postgresql");
    }

    /** The {@code data-source} element of a web.xml. */
    String definition(String jndiName, boolean xa) {
        // WildFly refuses a data source without a connection property.
        return """
                <data-source>
                  <name>%s</name>
                  <class-name>%s</class-name>
                  <url>%s</url>
                  <user>%s</user>
                  <password>%s</password>
                  <property><name>description</name><value>test</value></property>
                  <max-pool-size>%d</max-pool-size>
                </data-source>
                """.formatted(
                        jndiName,
                        (xa ? TestXaDataSource.class : TestDataSource.class).getName(),
                        url,
                        TestPostgres.USER,
                        TestPostgres.PASSWORD,
                        POOL_SIZE);
    }
}
