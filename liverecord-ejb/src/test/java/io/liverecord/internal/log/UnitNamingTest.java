package io.liverecord.internal.log;

import static io.liverecord.internal.dispatch.TestClient.json;
import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.LiveRecord;
import io.liverecord.internal.database.LogHead;
import io.liverecord.internal.dispatch.TestClient;
import io.liverecord.internal.dispatch.TestEngine;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.sql.SQLException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Units whose settings rename our tables along with the application's. */
class UnitNamingTest {
    private static final String ECLIPSELINK_DEFAULTS = "io/liverecord/internal/log/naming-defaults-orm.xml";

    @Entity(name = "Memo")
    @LiveRecord(visible = "text", queryable = "text")
    public static class Memo {
        @Id
        long id = 1;

        String text = "first";
    }

    @ParameterizedTest
    @CsvSource({
        "HIBERNATE_H2, shop, false",
        "HIBERNATE_H2, , true",
        "HIBERNATE_H2, SHOP, true",
        "HIBERNATE_POSTGRES, shop, false",
        "HIBERNATE_POSTGRES, , true",
        "HIBERNATE_POSTGRES, shop, true"
    })
    void hibernatesDefaultSchemaAndQuotesHoldForTheLog(Stack stack, String schema, boolean quoted) throws SQLException {
        TestLog.Builder unit = TestLog.on(stack, Memo.class).property("hibernate.globally_quoted_identifiers", quoted);
        try (Database database = withSchema(stack)) {
            assertLive(schema == null ? unit : unit.property("hibernate.default_schema", schema), database);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"ECLIPSELINK_H2", "ECLIPSELINK_POSTGRES"})
    void theSchemaOfAMappingFileDoesToo(Stack stack) throws SQLException {
        try (Database database = withSchema(stack)) {
            assertLive(
                    TestLog.on(stack, Memo.class).mappingFiles(ECLIPSELINK_DEFAULTS, "META-INF/liverecord-orm.xml"),
                    database);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"HIBERNATE_H2", "HIBERNATE_POSTGRES"})
    void aLogInTheConnectionsOwnSchemaStaysTheLog(Stack stack) throws SQLException {
        try (Database database = withSchema(stack)) {
            LogHead head;
            try (TestLog earlier = TestLog.on(stack).open(database.url())) {
                head = earlier.store().read(Snapshot::head);
            }
            try (TestLog log = TestLog.on(stack, Memo.class)
                    .property("hibernate.default_schema", "shop")
                    .open(database.url())) {
                assertThat(log.store().read(Snapshot::head)).isEqualTo(head);
            }
        }
    }

    private static Database withSchema(Stack stack) throws SQLException {
        Database database = Database.at(stack.newDatabase());
        database.run("CREATE SCHEMA shop");
        return database;
    }

    private static void assertLive(TestLog.Builder unit, Database database) {
        try (TestLog log = unit.open(database.url())) {
            TestEngine engine = new TestEngine(log);
            TestClient client = engine.connect("ann");
            client.query("Memo", "{'where': {'text_start': 'f'}}");
            log.persist(new Memo());
            engine.settle();
            log.write(manager ->
                    manager.createQuery("UPDATE Memo m SET m.text = 'final'").executeUpdate());
            engine.settle();
            log.write(manager -> Receipts.claim(manager, "key"));

            assertThat(client.record("Memo", 1)).isEqualTo(json("{'id':1,'text':'final'}"));
        }
    }
}
