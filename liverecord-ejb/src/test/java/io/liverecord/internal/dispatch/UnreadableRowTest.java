package io.liverecord.internal.dispatch;

import static io.liverecord.internal.dispatch.OnTracker.ids;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.liverecord.internal.dispatch.Archive.Box;
import io.liverecord.internal.dispatch.Archive.Seal;
import io.liverecord.internal.dispatch.Archive.Sheet;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import io.liverecord.testing.Dbms;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A row that the provider cannot build is hidden until it is mended, and harms no other row, model or client. */
@ParameterizedClass
@MethodSource(Stack.SELECTED)
@Tag(Dbms.CONTRACT)
class UnreadableRowTest {
    private static final Logger LOGGER = Logger.getLogger("io.liverecord");
    private static final String MENDED = "content = 'fine', colour = 'RED', kind = 'Sheet', title = 'fine'";
    private static TestLog log;

    @Parameter
    Stack stack;

    private final List<String> logged = new CopyOnWriteArrayList<>();
    private final Handler handler = new Handler() {
        @Override
        public void publish(LogRecord record) {
            logged.add(record.getMessage());
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
    };

    private TestEngine engine;
    private TestClient client;

    @BeforeParameterizedClassInvocation
    static void open(Stack stack) {
        log = Archive.open(stack);
    }

    @AfterParameterizedClassInvocation
    static void close() {
        log.close();
    }

    /** Box 1 has the sheets and seals 1 and 2, and box 2 has 3 and 4. */
    @BeforeEach
    void fill() {
        log.sql("""
                DELETE FROM Seal; DELETE FROM Sheet; DELETE FROM Box;
                INSERT INTO Box (id, content) VALUES (1, 'fine'), (2, 'fine');
                INSERT INTO Seal (id, box_id, person) VALUES (1, 1, 'ann'), (2, 1, 'bob'), (3, 2, 'bob'), (4, 2, 'bob')""");
        LongStream.rangeClosed(1, 4).forEach(id -> insert(id, (id + 1) / 2, "fine"));
        LOGGER.addHandler(handler);
        engine = new TestEngine(log);
        client = engine.connect("ann");
    }

    @AfterEach
    void stopListening() {
        LOGGER.removeHandler(handler);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "content = 'io'",
                "content = 'sql'",
                "content = 'cancelled'",
                "content = 'overflow'",
                "colour = 'PUCE'",
                "kind = 'Scroll'",
                "title = 'callback'",
                "title = 'getter'"
            })
    void aWatchedRowLeavesAloneAndReturnsWhenMended(String damage) {
        TestQuery sheets = client.query("Sheet", "{'where':{'title_not_eq':'x'},'sort':'title'}");
        client.follow("Sheet", 2);
        client.follow("Box", 1);
        engine.settle();

        log.sql("UPDATE Sheet SET " + damage
                + " WHERE id = 2; UPDATE Sheet SET pages = 7; UPDATE Box SET label = 'new'");
        log.write(manager -> {
            log.publisher().changed(Sheet.class, List.of(1L, 2L, 3L, 4L));
            log.publisher().changed(Box.class, List.of(1L));
        });
        engine.cycle();
        assertThat(engine.engine().status().obstacle()).isNotEqualTo(Status.Obstacle.DATABASE);
        engine.settle();

        assertThat(sheets.ids).isEqualTo(ids(1, 3, 4));
        assertThat(sheets.count).isEqualTo(3);
        assertThat(client.records("Sheet").values()).hasSize(3).allMatch(sheet -> sheet.getInt("pages") == 7);
        assertThat(client.record("Box", 1).getString("label")).isEqualTo("new");
        assertThat(client.takeOps()).noneMatch(op -> op.startsWith("[\"destroy\""));
        assertThat(logged)
                .filteredOn(line -> line.startsWith("Sheet#2 cannot be read"))
                .hasSize(1);

        change(Sheet.class, 2, MENDED);

        assertThat(sheets.ids).isEqualTo(ids(1, 2, 3, 4));
        assertThat(client.record("Sheet", 2).getInt("pages")).isEqualTo(7);
    }

    @ParameterizedTest
    @ValueSource(strings = {"content = 'io'", "colour = 'AMBER'"})
    void aWindowPassesOverARowWhoseSortColumnCannotBeRead(String damage) {
        log.sql("UPDATE Sheet SET " + damage + " WHERE id = 2");

        TestQuery window = client.query("Sheet", "{'sort':'colour','limit':2}");
        engine.settle();

        assertThat(window.error).isNull();
        assertThat(window.ids).isEqualTo(ids(1, 3));
        assertThat(window.count).isEqualTo(3);
        change(Sheet.class, 2, MENDED);
        assertThat(window.ids).isEqualTo(ids(1, 2));
        assertThat(window.count).isEqualTo(4);
    }

    @Test
    void anIncludeAndAFilterPassOverIt() {
        log.sql("UPDATE Sheet SET content = 'io' WHERE id = 2; UPDATE Sheet SET pages = 9 WHERE id IN (1, 3)");

        TestQuery boxes = client.query("Box", "{'where':{'sheets_pages_eq':9},'include':['sheets']}");
        engine.settle();

        assertThat(boxes.ids).isEqualTo(ids(1, 2));
        assertThat(client.records("Sheet")).containsOnlyKeys("1", "3", "4");
        change(Sheet.class, 2, MENDED);
        assertThat(client.records("Sheet")).containsOnlyKeys("1", "2", "3", "4");
    }

    @Test
    void anIncludedParentArrivesWhenMended() {
        log.sql("UPDATE Box SET content = 'io' WHERE id = 1");

        TestQuery sheets = client.query("Sheet", "{'include':['box']}");
        engine.settle();

        // Without weaving, EclipseLink cannot build a sheet without its box.
        assertThat(sheets.ids).isEqualTo(stack.isHibernate() ? ids(1, 2, 3, 4) : ids(3, 4));
        assertThat(client.records("Box")).containsOnlyKeys("2");
        change(Box.class, 1, "content = 'fine'");
        settleUntil(() -> sheets.ids.size() == 4 && client.records("Box").size() == 2);
    }

    @Test
    void aPolicyThatNeedsItHidesOnlyTheRecordsThatLeadToIt() {
        log.sql("UPDATE Sheet SET content = 'io' WHERE id = 1");
        TestClient carol = engine.connect("carol");

        TestQuery seals = carol.query("Seal", "{}");
        engine.settle();

        assertThat(seals.ids).isEqualTo(ids(3, 4));
        TestQuery anns = client.query("Seal", "{}");
        engine.settle();
        assertThat(anns.ids).as("a viewer for whom the policy needs no sheet").isEqualTo(ids(1, 3, 4));
        assertThat(logged).anyMatch(line -> line.contains("Seal#1"));
        change(Sheet.class, 1, MENDED);
        settleUntil(() -> seals.ids.equals(ids(1, 2, 3, 4)) && anns.ids.equals(seals.ids));
    }

    /** Ann's own seal needs no look into its box, but the provider fetches that box's sheets along with the other's. */
    @Test
    void aRowThatIsOnlyFetchedAlongWithOthersHidesNothing() {
        log.sql("UPDATE Sheet SET content = 'io' WHERE id = 1; DELETE FROM Seal WHERE id = 2");

        TestQuery seals = client.query("Seal", "{}");
        engine.settle();

        assertThat(seals.error).isNull();
        assertThat(seals.ids).isEqualTo(ids(1, 3, 4));
    }

    @Test
    void aDanglingForeignKeyHarmsNoOtherRecord() {
        log.sql("UPDATE Seal SET box_id = 99 WHERE id = 2");

        TestQuery seals = client.query("Seal", "{'include':['box']}");
        engine.settle();

        assertThat(seals.ids).isEqualTo(ids(1, 3, 4));
        assertThat(client.records("Box")).containsOnlyKeys("1", "2");
        change(Seal.class, 2, "box_id = 1");
        assertThat(seals.ids).isEqualTo(ids(1, 2, 3, 4));
    }

    @Test
    void aRowThatWasCreatedUnreadableIsAnnouncedWhenMended() {
        TestQuery created = client.subscribe("Sheet", "{}", false);
        engine.settle();
        Sheet sheet = new Sheet();
        sheet.setId(5);
        sheet.setContent("io");

        log.persist(sheet);
        engine.settle();
        assertThat(created.matches).isEmpty();
        change(Sheet.class, 5, MENDED);

        assertThat(created.matches).isEqualTo(ids(5));
    }

    @Test
    void aResumeKeepsTheOtherRecordsAndLearnsOfADeletion() {
        client.follow("Sheet", 1, 2);
        engine.settle();
        client.disconnect();
        log.sql("UPDATE Sheet SET content = 'io' WHERE id = 2");

        client.connect(engine, engine.viewer("ann"));
        engine.settle();
        assertThat(client.records("Sheet")).containsOnlyKeys("1");

        log.sql("DELETE FROM Sheet WHERE id = 2");
        settleUntil(() -> logged.contains("Sheet#2 can be read again, or is gone"));
    }

    @Test
    void manyOfThemAreFoundInStepsWhileTheOthersArrive() {
        TestQuery sheets = client.query("Sheet", "{}");
        engine.settle();
        List<Long> added = LongStream.range(10, 110).boxed().toList();
        added.forEach(id -> insert(id, 1, id % 2 == 0 ? "io" : "fine"));

        log.write(manager -> log.publisher().changed(Sheet.class, added));
        engine.settle();
        assertThat(sheets.ids).hasSize(54);

        log.sql("UPDATE Sheet SET " + MENDED);
        log.write(manager -> log.publisher().changed(Sheet.class));
        engine.settle();
        assertThat(sheets.ids).hasSize(104);
    }

    private static void insert(long id, long box, String content) {
        log.sql(
                "INSERT INTO Sheet (id, kind, box_id, content, colour, title, pages) VALUES (%d, 'Sheet', %d, '%s', 'RED', 'fine', 1)"
                        .formatted(id, box, content));
    }

    private void change(Class<?> entity, long id, String assignments) {
        log.sql("UPDATE " + entity.getSimpleName() + " SET " + assignments + " WHERE id = " + id);
        log.write(manager -> log.publisher().changed(entity, List.of(id)));
        engine.settle();
    }

    /** A row that did not change itself is tried again only now and then. */
    private void settleUntil(BooleanSupplier condition) {
        await().pollInSameThread().until(() -> {
            engine.settle();
            return condition.getAsBoolean();
        });
    }
}
