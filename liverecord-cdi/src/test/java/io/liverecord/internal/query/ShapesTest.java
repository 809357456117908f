package io.liverecord.internal.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.Where;
import io.liverecord.internal.Refusal;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.filter.Ranked;
import io.liverecord.internal.filter.Sort;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.query.Shapes.Animal;
import io.liverecord.internal.query.Shapes.Dog;
import io.liverecord.internal.query.Shapes.Invoice;
import io.liverecord.internal.query.Shapes.Line;
import io.liverecord.internal.query.Shapes.Oddity;
import io.liverecord.internal.query.Shapes.Seat;
import io.liverecord.internal.query.Shapes.Ticket;
import io.liverecord.testing.Dbms;
import io.liverecord.testing.library.Library;
import io.liverecord.testing.library.Question;
import io.liverecord.testing.library.Setup;
import io.liverecord.testing.library.Snapshot;
import io.liverecord.testing.library.Viewers;
import java.math.BigInteger;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Ids of every kind, inheritance, and the less common types. */
@ParameterizedClass
@MethodSource(Setup.SELECTED)
@Tag(Dbms.CONTRACT)
class ShapesTest {
    private static Library library;

    @Parameter
    Setup setup;

    @BeforeParameterizedClassInvocation
    static void fill(Setup setup) {
        library = new Library(setup, Shapes.CLASSES, List.of(), Shapes.class);
        if (setup == Setup.ECLIPSELINK_WOVEN_MARIADB) {
            // EclipseLink 4.0.9 generates a VARCHAR of any length, and MariaDB refuses one that long.
            library.sql("""
                    CREATE TABLE Oddity (id bigint PRIMARY KEY, instant longblob, zoned longblob, opens time(6),
                        legacy datetime(6), legacyDay date, calendar datetime(6), stamp datetime(6), sqlDay date,
                        ratio float, small smallint, huge bigint, grade char(1), essay mediumtext, clob longtext,
                        bytes longblob, cost bigint)""");
        }
        List<Object> all = new ArrayList<>();
        for (int i = 0; i < 150; i++) {
            Seat seat = new Seat();
            seat.id.aisle = List.of("a", "b", "c,d").get(i % 3);
            seat.id.place = i / 3;
            seat.price = i;
            Ticket ticket = new Ticket();
            ticket.code = new UUID(i * 0x0180_0000_0000_0000L, i);
            ticket.seat = i % 2 == 0 ? seat : null;
            Invoice invoice = new Invoice();
            invoice.id = (long) i;
            invoice.payer = "p" + i;
            all.addAll(List.of(seat, ticket, invoice));
            for (int place = 0; place < 2; place++) {
                Line line = new Line();
                line.invoice = invoice;
                line.place = place;
                line.note = "n" + (2 * i + place);
                all.add(line);
            }
            Animal animal = i % 2 == 0 ? new Animal() : dog(i, invoice);
            animal.id = (long) i + 1;
            animal.name = "a" + i;
            animal.friend = i == 2 ? (Animal) all.get(11) : null;
            all.add(animal);
        }
        Oddity empty = new Oddity();
        empty.id = 3L;
        all.addAll(List.of(oddity(1), oddity(2), empty));
        library.persist(all.toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"Seat", "Ticket", "Line", "Animal", "Dog"})
    void pagesFindsAndRanksEveryKindOfId(String name) {
        Model model = library.model(name);
        try (Snapshot snapshot = library.snapshot()) {
            List<Ranked> ranked = snapshot.reader.ranked(Filter.all(model), Sort.byId(model), 1_000);
            List<Key> keys = ranked.stream().map(Ranked::key).toList();
            assertThat(keys).hasSizeGreaterThan(70).doesNotHaveDuplicates();
            assertThat(library.database.statementsDuring(
                            () -> assertThat(snapshot.reader.find(model, keys)).containsOnlyKeys(keys)))
                    .hasSizeLessThan(12);
            assertThat(snapshot.pages(model, 17).stream().map(model::keyOf)).containsExactlyElementsOf(keys);
            for (int i = 1; i < ranked.size(); i++) {
                assertThat(Sort.byId(model).compare(ranked.get(i - 1), ranked.get(i)))
                        .isIn(-1, Sort.UNDECIDED);
            }
        }
    }

    @Test
    void filtersByCompositeKeys() {
        assertThat(matching("Seat", "{'id': 'c~1d,1'}")).containsExactly("c~1d,1");
        assertThat(matching("Seat", "{'id_in': ['a,1', 'b,0', 'z,9']}")).containsExactly("a,1", "b,0");
        assertThat(matching("Seat", "{'id_not_in': ['a,0', 'b,1'], 'price_lt': 4}"))
                .containsExactly("a,1", "b,0", "c~1d,0");
        assertThat(matching("Seat", "{'id_aisle_gt': 'b', 'id_place': 2}")).containsExactly("c~1d,2");
        assertThat(matching("Seat", "{'tickets_id_not_null': true, 'price_lt': 3}"))
                .containsExactly("a,0", "c~1d,0");
        assertThat(matching("Ticket", "{'seat_id': 'a,2'}"))
                .hasSize(1)
                .isEqualTo(matching("Ticket", "{'seat_price': 6}"));
        assertThat(matching("Ticket", "{'m': 'or', 'seat_id': 'a,2', 'seat_id_null': true}"))
                .hasSize(76);
        assertThat(matching("Line", "{'id': '3,1'}"))
                .isEqualTo(matching("Line", "{'invoice_id': 3, 'place': 1}"))
                .containsExactly("3,1");
        assertThat(matching("Line", "{'invoice_items_note': 'n7', 'note_lt': 'n7'}"))
                .containsExactly("3,0");
        assertThat(matching("Invoice", "{'items_note_in': ['n6', 'n7']}")).containsExactly("3");
        assertThatThrownBy(() -> matching("Seat", "{'id': 'a'}")).isInstanceOf(Refusal.class);
        assertThatThrownBy(() -> matching("Seat", "{'id_gt': 'a,1'}")).isInstanceOf(Refusal.class);
        assertThat(library.parser.trusted(library.model("Seat"), Where.none()).isNone())
                .isTrue();
    }

    @Test
    void followsCompositeKeysBackwardsAndSortsByThem() {
        Model ticket = library.model("Ticket");
        try (Snapshot snapshot = library.snapshot()) {
            Key first = ticket.key(new UUID(0, 0));
            List<Association> toSeat = List.of(ticket.attribute("seat").association());
            assertThat(snapshot.reader.reaching(
                            ticket, toSeat, List.of(library.model("Seat").parseKey("a,0")), 9))
                    .containsExactly(first);
            List<Ranked> bySeat = snapshot.reader.ranked(
                    Filter.all(ticket), library.parser.sort(ticket, Question.json("'seat_id desc'"), Viewers.ANN), 999);
            assertThat(bySeat).hasSize(150);
            assertThat(bySeat.get(74).key()).isEqualTo(first);
        }
    }

    @Test
    void aSubclassIsAModelOfItsOwn() {
        assertThat(matching("Animal", "{'name_in': ['a0', 'a1']}")).containsExactly("1", "2");
        assertThat(matching("Dog", "{'name_in': ['a0', 'a1']}")).containsExactly("2");
        assertThat(matching("Dog", "{'m': 'or', 'tricks': 3, 'bill_items_note': 'n10'}"))
                .containsExactly("4", "6");
        assertThat(matching("Animal", "{'friend_name': 'a1'}")).containsExactly("3");
        assertThat(matching("Dog", "{'friend_name_null': true, 'tricks_lt': 2}"))
                .containsExactly("2");
        Model animal = library.model("Animal");
        Model dog = library.model("Dog");
        try (Snapshot snapshot = library.snapshot()) {
            assertThat(snapshot.reader.find(dog, List.of(animal.key(1L), animal.key(2L))))
                    .containsOnlyKeys(animal.key(2L));
            assertThat(snapshot.all(animal).stream()
                            .filter(entity -> snapshot.matcher.mayMatch(Filter.all(dog), entity)))
                    .hasSize(75);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            instant    | 2026-03-01T10:00:00.25Z | 2026-03-01 10:00:00.251
            opens      | 01:30                   | 01:30:00.5
            legacy     | 2026-03-01T10:00:00.25  | 2026-03-01T10:00:00.251
            legacy_day | 2026-03-01              | 2026-03-02
            calendar   | 2026-03-01T10:00:00.25  | 2026-03-01T10:00:00.251
            stamp      | 2026-03-01T10:00:00.25  | 2026-03-01T10:00:00.250001
            sql_day    | 2026-03-01              | 2026-03-02
            ratio      | 0.1                     | 0.10000001
            small      | 1                       | 2
            huge       | 1000000000000000001     | 1000000000000000002
            grade      | a                       | b
            essay      | text 1                  | text 11
            cost       | 100c                    | 101c
            """)
    void comparesAndSortsEachType(String attribute, String first, String justAbove) {
        assertThat(matching("Oddity", "{'%s': '%s'}".formatted(attribute, first)))
                .containsExactly("1");
        assertThat(matching("Oddity", "{'%s_not_in': ['%s', '%s']}".formatted(attribute, first, justAbove)))
                .doesNotContain("1", "3");
        assertThat(matching("Oddity", "{'%s_gt': '%s'}".formatted(attribute, first)))
                .containsExactly("2");
        assertThat(matching("Oddity", "{'%s_lt': '%s'}".formatted(attribute, justAbove)))
                .containsExactly("1");
        Model model = library.model("Oddity");
        Sort sort = library.parser.sort(model, Question.json("'" + attribute + " desc'"), Viewers.ANN);
        try (Snapshot snapshot = library.snapshot()) {
            List<Ranked> ranked = snapshot.reader.ranked(Filter.all(model), sort, 9);
            assertThat(ranked.stream().map(each -> each.key().text())).containsExactly("2", "1", "3");
            assertThat(ranked)
                    .allMatch(each -> each.sameValues(sort.rank(
                            each.key(),
                            snapshot.reader.find(model, List.of(each.key())).get(each.key()))));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "logged_in_eq, loggedIn",
        "logged_in, logged",
        "title_not_eq, title",
        "title_not_lt, titleNot",
        "title_not_not_eq, titleNot",
        "terms_and_conditions_eq, termsAndConditions",
        "conditions_and_terms_eq, conditions terms",
        "terms_and_conditions_or_m, termsAndConditions m",
        "m_eq, m"
    })
    void splitsAKeyByKnownNamesAndTheLongestPredicate(String key, String attributes) {
        assertThat(library.filter("Wording", "{'" + key + "': 1}", Viewers.ANN)
                        .clauses()
                        .get(0)
                        .conditions())
                .map(condition -> condition.operand().path())
                .containsExactly(attributes.split(" "));
    }

    @Test
    void loadsLinksThroughEveryKindOfKeyAndKeepsTheirOrder() {
        assertThat(links("Invoice", "items", true))
                .containsEntry("3", List.of("3,1", "3,0"))
                .isEqualTo(links("Invoice", "items", false));
        assertThat(links("Seat", "tickets", true))
                .containsEntry("a,0", List.of(new UUID(0, 0).toString()))
                .isEqualTo(links("Seat", "tickets", false));
        assertThat(links("Ticket", "seat", true))
                .containsEntry(new UUID(0, 0).toString(), List.of("a,0"))
                .isEqualTo(links("Ticket", "seat", false));
        assertThat(links("Animal", "friend", true))
                .containsEntry("3", List.of("2"))
                .isEqualTo(links("Animal", "friend", false));
        assertThat(links("Dog", "bill", true)).containsEntry("4", List.of("3")).isEqualTo(links("Dog", "bill", false));
    }

    /** EclipseLink 4.0 stores an instant serialised, and those bytes put the years before 1970 last. */
    @Test
    void timesBefore1970MeanTheSameInSqlAndInMemory() {
        assertThat(matching("Oddity", "{'m': 'or', 'instant_lt': '1969-01-01', 'instant_gt': '1969-01-01'}"))
                .containsExactly("1", "2");
        assertThat(matching("Oddity", "{'instant_gt': '1969-01-01'}")).hasSize(setup.isHibernate() ? 2 : 0);
    }

    @Test
    void aZonedTimeIsComparedAsAnInstantOrRefusedWhereItIsSerialised() {
        String where = "{'zoned': '2026-03-01T10:00:00.25Z'}";
        if (setup.isHibernate()) {
            assertThat(matching("Oddity", where)).containsExactly("1");
        } else {
            assertThatThrownBy(() -> matching("Oddity", where)).isInstanceOf(Refusal.class);
        }
    }

    @Test
    void searchesLongText() {
        assertThat(matching("Oddity", "{'essay_i_cont': 'XT 1', 'essay_matches': '%e%t%1', 'essay_present': true}"))
                .containsExactly("1");
    }

    @Test
    void whatTheDatabaseCannotCompareTakesOnlyNullTests() {
        assertThat(matching("Oddity", "{'clob_and_bytes_null': true}")).containsExactly("3");
        for (String where : List.of("{'clob_cont': 'a'}", "{'bytes': 'a'}", "{'cost': 'much'}", "{'cost_cont': '1'}")) {
            assertThatThrownBy(() -> matching("Oddity", where)).as(where).isInstanceOf(Refusal.class);
        }
    }

    private static List<String> matching(String model, String where) {
        try (Snapshot snapshot = library.snapshot()) {
            return snapshot.matching(library.filter(model, where, Viewers.ANN), Viewers.ANN);
        }
    }

    /** With or without asking for them in advance. */
    private static Map<String, List<String>> links(String name, String attribute, boolean prefetched) {
        Model model = library.model(name);
        Association association = model.attribute(attribute).association();
        Map<String, List<String>> links = new HashMap<>();
        try (Snapshot snapshot = library.snapshot()) {
            List<Object> all = snapshot.all(model);
            assertThat(library.database.statementsDuring(() -> {
                        snapshot.reader.prefetch(association, prefetched ? all : List.of());
                        all.forEach(entity -> links.put(
                                model.keyOf(entity).text(),
                                Snapshot.ids(association.target(), association.targets(entity).stream())));
                    }))
                    .hasSizeLessThan(12);
        }
        return links;
    }

    private static Dog dog(int tricks, Invoice bill) {
        Dog dog = new Dog();
        dog.tricks = tricks;
        dog.bill = bill;
        return dog;
    }

    @SuppressWarnings("JavaUtilDate")
    private static Oddity oddity(int n) {
        Oddity oddity = new Oddity();
        LocalDate day = LocalDate.of(2026, 3, n);
        oddity.id = (long) n;
        oddity.instant = day.atTime(10, 0).toInstant(ZoneOffset.UTC).plusMillis(250);
        oddity.zoned = oddity.instant.atZone(ZoneId.of("Asia/Tokyo"));
        oddity.opens = LocalTime.of(n, 30);
        oddity.legacy = Date.from(oddity.instant);
        oddity.legacyDay = Date.from(day.atStartOfDay(ZoneId.systemDefault()).toInstant());
        oddity.calendar = GregorianCalendar.from(oddity.instant.atZone(ZoneId.systemDefault()));
        oddity.stamp = Timestamp.from(oddity.instant);
        oddity.sqlDay = java.sql.Date.valueOf(day);
        oddity.ratio = n / 10f;
        oddity.small = (short) n;
        oddity.huge = BigInteger.TEN.pow(18).add(BigInteger.valueOf(n));
        oddity.grade = (char) ('a' + n - 1);
        oddity.essay = "text " + n;
        oddity.clob = "text " + n;
        oddity.bytes = new byte[n];
        oddity.cost = new Shapes.Money(100L * n);
        return oddity;
    }
}
