package io.liverecord.internal.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.liverecord.LiveRecord;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Convert;
import jakarta.persistence.Converter;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.PostLoad;
import java.sql.SQLException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A client sends a write again for as long as the database is blamed, so a bad row must not pass for that. */
class FailuresTest {
    @Converter
    public static class Picky implements AttributeConverter<String, String> {
        @Override
        public String convertToDatabaseColumn(String value) {
            return value;
        }

        @Override
        public String convertToEntityAttribute(String column) {
            if (column.equals("converter")) {
                throw new IllegalArgumentException(new SQLException("Not a pool's"));
            }
            return column;
        }
    }

    @Entity(name = "Jar")
    @LiveRecord(visible = "content")
    public static class Jar {
        @Id
        long id;

        @Convert(converter = Picky.class)
        String content;

        @PostLoad
        void check() {
            throw new IllegalStateException(new SQLException("Not a lost connection", "08006"));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"ECLIPSELINK_H2", "HIBERNATE_POSTGRES"})
    void anSqlExceptionIsTheDatabasesOnlyIfItBeganThere(Stack stack) {
        try (TestLog log = TestLog.on(stack, Jar.class, Picky.class).open()) {
            log.sql("INSERT INTO Jar (id, content) VALUES (1, 'converter'), (2, 'callback')");
            for (long id : new long[] {1, 2}) {
                Throwable ofRow = catchThrowable(() -> log.write(manager -> manager.find(Jar.class, id)));

                assertThat(ofRow).hasRootCauseInstanceOf(SQLException.class);
                assertThat(Failures.isOutage(ofRow)).isFalse();
                assertThat(Failures.isOfTransaction(ofRow)).isFalse();
            }

            log.sql("DROP TABLE Jar");

            assertThat(Failures.isOfTransaction(
                            catchThrowable(() -> log.write(manager -> manager.find(Jar.class, 3L)))))
                    .isTrue();
        }
    }
}
