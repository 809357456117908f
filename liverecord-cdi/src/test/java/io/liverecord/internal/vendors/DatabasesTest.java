package io.liverecord.internal.vendors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Proxy;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DatabasesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            MariaDB | 10.6.21-MariaDB       | needs MariaDB 10.11 or later
            MariaDB | 5.5.68-MariaDB        | needs MariaDB 10.11 or later
            MySQL   | 8.4.3                 | does not run on MySQL
            MySQL   | 5.5.5-10.11.6-MariaDB | org.mariadb.jdbc:mariadb-java-client
            Oracle  | 23.4                  | needs PostgreSQL or MariaDB or H2
            """)
    void refusesAServerThatItDoesNotRunOn(String product, String version, String message) {
        assertThatThrownBy(() -> Databases.vendorOf(server(product, version)))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"10.11.2-MariaDB", "11.4.5-MariaDB"})
    void takesMariaDbFromItsOldestVersionOn(String version) throws SQLException {
        assertThat(Databases.vendorOf(server("MariaDB", version)).productName()).isEqualTo("MariaDB");
    }

    private static DatabaseMetaData server(String product, String version) {
        String[] numbers = version.split("\\.", -1);
        return (DatabaseMetaData) Proxy.newProxyInstance(
                DatabasesTest.class.getClassLoader(),
                new Class<?>[] {DatabaseMetaData.class},
                (self, method, arguments) -> switch (method.getName()) {
                    case "getDatabaseProductName" -> product;
                    case "getDatabaseProductVersion" -> version;
                    case "getDatabaseMajorVersion" -> Integer.valueOf(numbers[0]);
                    case "getDatabaseMinorVersion" -> Integer.valueOf(numbers[1]);
                    default -> throw new UnsupportedOperationException(method.getName());
                });
    }
}
