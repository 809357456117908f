package io.liverecord.internal.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.LiveRecord;
import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.capture.Note;
import io.liverecord.internal.database.LogHead;
import io.liverecord.testing.Dbms;
import jakarta.persistence.Entity;
import jakarta.persistence.ExcludeDefaultListeners;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

@ParameterizedClass
@MethodSource(Stack.SELECTED)
@Tag(Dbms.CONTRACT)
class SchemaTest {
    @Parameter
    Stack stack;

    private Database database;

    @BeforeEach
    void create() throws SQLException {
        database = Database.at(stack.newDatabase());
    }

    @AfterEach
    void drop() throws SQLException {
        database.close();
    }

    @Test
    void generationAgreesWithTheScriptAndSurvivesARestart() throws SQLException {
        LogHead head;
        try (TestLog log = unit().open(database.url())) {
            log.persist(new Memo());
            log.store().number();
            head = log.store().read(Snapshot::head);
        }
        try (TestLog restarted = unit().open(database.url());
                Database scripted = Database.at(stack.newDatabase())) {
            scripted.run(Database.script(script()));

            assertThat(shape(database)).hasSizeGreaterThan(20).containsExactlyElementsOf(shape(scripted));
            assertThat(restarted.store().read(Snapshot::head)).isEqualTo(head);
            assertThat(Bank.entries(restarted.store(), 0)).containsExactly("CREATE Memo 1");
        }
    }

    @Test
    void opensALogOfTheFirstFormat() throws SQLException {
        database.run(firstFormat());
        try (TestLog log = TestLog.on(stack)
                .withoutSchemaGeneration()
                .property("hibernate.hbm2ddl.auto", "validate")
                .open(database.url())) {
            LogStore store = log.store();
            assertThat(store.read(Snapshot::head)).isEqualTo(new LogHead("fixtureepoch", "not-a-secret", 42));
            List<LogEntry> entries = store.read(snapshot -> snapshot.entriesAfter(40, 100));
            assertThat(entries).extracting(entry -> entry.note().kind()).containsExactlyInAnyOrder(EntryKind.values());
            assertThat(entries.get(3))
                    .isEqualTo(new LogEntry(
                            4, 42, "pg-902", "ann", new Note(EntryKind.DESTROY, "Account", "1", "branch:2", null)));

            log.publisher().reauthorize("cy");
            assertThat(Bank.settle(store)).isEqualTo(43);
            store.prune();
            assertThat(Bank.entries(store, 0)).containsExactly("REAUTHORIZE ann", "DISCONNECT bob", "REAUTHORIZE cy");
        }
    }

    @Test
    void aNodeThatLosesTheRaceForTheHeadTakesTheWinners() throws SQLException {
        try (TestLog log = unit().open(database.url())) {
            database.run("DELETE FROM live_record_head");
            database.connection().setAutoCommit(false);
            database.run("INSERT INTO live_record_head (id, format_version, epoch, secret, log_position)"
                    + " VALUES (1, 1, 'winner', 's', 0)");
            log.pool().takeStatements();
            var loser = CompletableFuture.supplyAsync(() -> log.storeAfter(Duration.ZERO));
            Awaitility.await()
                    .until(() -> log.pool().takeStatements().stream().anyMatch(sql -> sql.startsWith("INSERT")));
            database.connection().commit();

            assertThat(loser.join().read(Snapshot::head).epoch()).isEqualTo("winner");
        }
    }

    @Test
    void refusesTablesThatAreMissingOrNewer() throws SQLException {
        try (TestLog log = unit().open(database.url())) {
            database.run("DROP TABLE live_record_receipt");
            assertThatThrownBy(() -> log.storeAfter(Duration.ZERO))
                    .hasMessageContainingAll("live_record_receipt is missing", script().substring(1));

            database.run("UPDATE live_record_head SET format_version = 2");
            assertThatThrownBy(() -> log.storeAfter(Duration.ZERO)).hasMessageContaining("in format 2");
        }
    }

    @Test
    void refusesAUnitWithoutTheMappingFile() {
        assertThatThrownBy(() -> unit().mappingFiles().open(database.url()))
                .hasMessageContaining("<mapping-file>META-INF/liverecord-orm.xml</mapping-file>");
    }

    @Test
    void refusesAModelThatExcludesDefaultListeners() {
        assertThatThrownBy(() -> TestLog.on(stack, Deaf.class, DeafMemo.class).open(database.url()))
                .hasMessageContainingAll(
                        DeafMemo.class.getName(), "Remove @ExcludeDefaultListeners from " + Deaf.class.getName());
    }

    @Test
    void worksBesideTheApplicationsOwnDefaultListener() {
        try (TestLog log = unit().mappingFiles(
                        "io/liverecord/internal/log/own-defaults-orm.xml", "META-INF/liverecord-orm.xml")
                .open(database.url())) {
            assertThat(log.persist(new Memo()).stamp).isEqualTo("stamped");
            assertThat(Bank.entries(log.store(), 0)).containsExactly("CREATE Memo 1");
        }
    }

    private TestLog.Builder unit() {
        return TestLog.on(stack, Memo.class);
    }

    /** The first release did not run on MariaDB, so there the rows go into the tables of today's script. */
    private String firstFormat() {
        String dump = Database.script("format-1.sql");
        return stack.dbms() == Dbms.MARIADB ? Database.script(script()) + dump.substring(dump.indexOf("INSERT")) : dump;
    }

    private String script() {
        return "/META-INF/liverecord/" + stack.dbms().folder() + "/V1__live_record.sql";
    }

    private List<String> shape(Database of) throws SQLException {
        if (stack.dbms() == Dbms.MARIADB) {
            return of.run("""
                    SELECT table_name, column_name, column_type, CONCAT_WS(' ', is_nullable, collation_name, extra)
                    FROM information_schema.columns WHERE table_schema = DATABASE() AND table_name LIKE 'live_record%'
                    UNION ALL SELECT table_name, index_name, seq_in_index, column_name FROM information_schema.statistics
                    WHERE table_schema = DATABASE() AND table_name LIKE 'live_record%' ORDER BY 1, 2, 3""");
        }
        List<String> shape = new ArrayList<>(of.run("""
                SELECT table_name, column_name, data_type, character_maximum_length, is_nullable, is_identity
                FROM information_schema.columns WHERE LOWER(table_name) LIKE 'live_record%' ORDER BY 1, 2"""));
        shape.addAll(of.run(
                stack.isPostgres()
                        ? "SELECT indexdef FROM pg_indexes WHERE tablename LIKE 'live_record%' ORDER BY 1"
                        : """
                        SELECT table_name, is_unique, ordinal_position, column_name FROM information_schema.index_columns
                        WHERE table_name LIKE 'LIVE_RECORD%' ORDER BY 1, 2, 3"""));
        return shape;
    }

    @Entity(name = "Memo")
    @LiveRecord(visible = "stamp")
    public static class Memo {
        @Id
        long id = 1;

        String stamp;
    }

    @MappedSuperclass
    @ExcludeDefaultListeners
    public static class Deaf {
        @Id
        long id;
    }

    @Entity(name = "DeafMemo")
    @LiveRecord
    public static class DeafMemo extends Deaf {}

    public static class Stamper {
        public void stamp(Object entity) {
            ((Memo) entity).stamp = "stamped";
        }
    }
}
