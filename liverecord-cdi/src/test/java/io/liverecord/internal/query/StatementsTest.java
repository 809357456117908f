package io.liverecord.internal.query;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.Where;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.filter.Sort;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.testing.Dbms;
import io.liverecord.testing.library.Library;
import io.liverecord.testing.library.Setup;
import io.liverecord.testing.library.Snapshot;
import io.liverecord.testing.library.Viewers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What reading and matching cost in statements, over 1,000 records of each model. */
@ParameterizedClass
@MethodSource(Setup.SELECTED)
@org.junit.jupiter.api.Tag(Dbms.CONTRACT)
class StatementsTest {
    private static final int ROWS = 1_000;
    private static final int FEW = 20;
    private static Library library;

    @Parameter
    Setup setup;

    private Snapshot snapshot;

    @BeforeParameterizedClassInvocation
    static void fill(Setup setup) {
        library = Library.empty(setup);
        String numbers = " FROM (SELECT n AS x FROM " + setup.dbms().numbers(1, 1000) + ") numbers";
        library.sql(
                "INSERT INTO author (id, name, age) SELECT x, 'Émile ' || x, 30" + numbers,
                "INSERT INTO author (id, name) SELECT x + 1000, 'Mentor'" + numbers,
                "UPDATE author SET mentor_id = id + 1000 WHERE id <= 1000",
                "INSERT INTO profile (id, author_id) SELECT x, x" + numbers,
                "INSERT INTO book (id, title, stock, author_id) SELECT x, 'Book ' || x, x, x" + numbers,
                "INSERT INTO review (id, rating, book_id, author_id) SELECT x, 5, x, x" + numbers,
                "INSERT INTO tag (id) SELECT 't' || x" + numbers,
                "INSERT INTO book_tag SELECT x, 't' || x" + numbers,
                "INSERT INTO book_label SELECT x, 'label'" + numbers);
    }

    @BeforeEach
    void open() {
        snapshot = library.snapshot();
    }

    @AfterEach
    void close() {
        snapshot.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"Author", "Profile", "Book", "Review", "Tag"})
    void loadsJudgesAndRendersWithoutAQueryPerRow(String name) {
        Model model = library.model(name);
        assertThat(statements(() -> {
                    List<Object> page = snapshot.first(Filter.all(model), ROWS);
                    snapshot.reader.prefetchCollections(model, page);
                    assertThat(page)
                            .hasSize(ROWS)
                            .allSatisfy(entity -> assertThat(library.policies
                                            .visible(entity, Viewers.BOB)
                                            .json(entity))
                                    .contains("\"masked\":false"));
                }))
                .hasSizeLessThan(FEW);
    }

    @Test
    void aPageLargerThanABatchKeepsItsLinksInAnyOrderOfReading() {
        Model author = library.model("Author");
        List<Object> authors = new ArrayList<>(snapshot.first(Filter.all(author), 2 * ROWS));
        Collections.shuffle(authors, new Random(1));
        assertThat(statements(() -> {
                    for (Object entity : authors) {
                        long id = (Long) author.keyOf(entity).id();
                        for (String name : List.of("books", "mentor")) {
                            Association link = author.attribute(name).association();
                            assertThat(link.targets(entity).stream()
                                            .map(target ->
                                                    link.target().keyOf(target).id()))
                                    .isEqualTo(id > ROWS ? List.of() : List.of(name.equals("books") ? id : id + ROWS));
                        }
                    }
                }))
                .hasSizeLessThan(FEW);
    }

    @Test
    void collectionsAreLoadedOnceAndCompletely() {
        Model book = library.model("Book");
        List<Object> books =
                List.copyOf(snapshot.reader.find(book, keys(book, ROWS)).values());
        snapshot.reader.prefetchCollections(book, books);
        assertThat(statements(() -> {
                    snapshot.reader.prefetchCollections(book, books);
                    assertThat(books).allSatisfy(entity -> {
                        assertThat(book.attribute("labels").json(entity)).isEqualTo("[\"label\"]");
                        assertThat(book.attribute("tags").json(entity))
                                .isEqualTo("[\"t" + book.keyOf(entity).text() + "\"]");
                    });
                }))
                .isEmpty();
    }

    @Test
    void ownAttributesMatchWithoutSql() {
        List<Object> books = snapshot.all(library.model("Book"));
        Filter filter = book(
                "{'title_i_cont': 'BOOK', 'title_matches': 'B_ok 1%', 'stock_lt': 20, 'author_id_not_in': [10], 'genre_null': true}");
        assertThat(statements(() -> assertThat(matches(filter, books)).isEqualTo(10)))
                .isEmpty();
    }

    @Test
    void theDatabaseIsAskedOncePerDistinctCondition() {
        List<Object> books = snapshot.all(library.model("Book"));
        assertThat(statements(() -> {
                    assertThat(matches(book("{'title_gt': 'Book 998'}"), books)).isEqualTo(1);
                    assertThat(matches(book("{'title_gt': 'Book 998', 'stock_lt': 5}"), books))
                            .isZero();
                }))
                .hasSize(1);
    }

    @Test
    void pathsCostAFewStatementsHoweverLong() {
        List<Object> reviews = snapshot.all(library.model("Review"));
        Filter filter = library.filter(
                "Review", "{'book_tags_books_reviews_author_books_author_name_i_cont': 'émile 100'}", Viewers.ADMIN);
        assertThat(statements(() -> snapshot.matcher.prepare(filter, reviews))).hasSizeLessThan(3 * FEW);
        assertThat(statements(() -> assertThat(matches(filter, reviews)).isEqualTo(2)))
                .isEmpty();
    }

    @Test
    void anAssociationLoadsAtOnceForRecordsThatWereFoundOneByOne() {
        Model book = library.model("Book");
        List<Object> books = keys(book, 40).stream()
                .map(key -> snapshot.reader.find(book, List.of(key)).get(key))
                .toList();
        Association reviews = book.attribute("reviews").association();
        assertThat(statements(() -> {
                    snapshot.reader.prefetch(reviews, books);
                    assertThat(books.stream()
                                    .map(entity -> reviews.targets(entity).size()))
                            .containsOnly(1);
                }))
                .hasSizeLessThan(FEW);
    }

    @Test
    void findUsesFewDistinctStatements() {
        Model tag = library.model("Tag");
        List<String> statements = library.database.statementsDuring(() -> {
            for (int count = 1; count < 5_000; count += 1 + count / 4) {
                List<Key> keys = IntStream.rangeClosed(1, count)
                        .mapToObj(i -> tag.key("t" + i))
                        .toList();
                assertThat(snapshot.reader.find(tag, keys)).hasSize(Math.min(count, ROWS));
            }
        });
        assertThat(Set.copyOf(statements)).hasSizeLessThan(FEW);
    }

    @Test
    void aScopeKeepsOtherRowsInTheDatabase() {
        Filter scope = library.parser.trusted(
                library.model("Review"), Where.of("book_tags_id", "t7").or(Where.of("author_name", "Émile 9")));
        assertThat(Snapshot.ids(scope.model(), snapshot.first(scope, ROWS).stream()))
                .containsExactly("7", "9");
    }

    @ParameterizedTest
    @CsvSource({
        "Book, reviews_rating_eq, 5, 1000",
        "Book, reviews_id_null, true, 0",
        "Book, reviews_body_null, true, 1000",
        "Book, tags_id_eq, t7, 1",
        "Book, tags_name_null, true, 1000",
        "Tag, books_stock_eq, 7, 1",
        "Review, book_tags_id_eq, t7, 1",
        "Review, author_books_stock_eq, 7, 1",
        "Review, author_books_id_null, true, 0",
        "Review, book_author_name_eq, Émile 9, 1"
    })
    void aPathDoesNotJoinTheRecordsTableToItself(String model, String key, String value, int matches) {
        Filter scope = library.parser.trusted(library.model(model), Where.of(key, value));

        List<String> statements = library.database.statementsDuring(
                () -> assertThat(snapshot.reader.keys(scope, 2 * ROWS)).hasSize(matches));

        assertThat(statements)
                .singleElement()
                .satisfies(sql ->
                        assertThat(sql.split("(?i)\\b" + model + " \\w", -1)).hasSize(2));
    }

    @Test
    void twoSubqueriesMayStartAtTheSameToOne() {
        Filter either = library.parser.trusted(
                library.model("Review"),
                Where.of("author_books_stock_eq", "7").or(Where.of("author_books_author_name_eq", "nobody")));

        assertThat(snapshot.reader.keys(either, ROWS)).hasSize(1);
    }

    @Test
    void valuesAreAlwaysBound() {
        Filter filter = book(
                "{'m': 'or', 'title_or_author_name_i_cont': 'zebra', 'tags_name_in': ['zebra', 'zebras'], 'title_lt': 'zebra', 'title_matches': '%zebra%zebra%zebra'}");
        assertThat(statements(() -> {
                    assertThat(snapshot.first(filter, 5)).hasSize(5);
                    assertThat(snapshot.reader.ranked(filter, Sort.byId(filter.model()), 5))
                            .hasSize(5);
                    snapshot.matcher.prepare(filter, snapshot.first(Filter.all(filter.model()), 5));
                }))
                .isNotEmpty()
                .noneMatch(sql -> sql.contains("zebra"));
    }

    @Test
    void theLongestListsFitInOneStatement() {
        List<Long> ids = LongStream.range(1_000, 11_000).boxed().toList();
        Filter filter = book("{'id_in': " + ids + "}")
                .and(library.parser.trusted(library.model("Book"), Where.of("stock_in", ids)))
                .and(library.parser.trusted(library.model("Book"), Where.of("author_id_in", ids)));
        assertThat(snapshot.first(filter, 5)).hasSize(1);
    }

    @Test
    void theMostConditionsFitInOneStatement() {
        String texts = IntStream.range(0, 100)
                .mapToObj(i -> "'Book 9" + i + "'")
                .toList()
                .toString();
        assertThat(snapshot.first(book("{'title_or_author_name_end_any': " + texts + ", 'm': 'or'}"), 5))
                .hasSize(5);
    }

    @Test
    void findsTheRecordsThatLeadToATarget() {
        Model review = library.model("Review");
        Model tag = library.model("Tag");
        List<Association> path = List.of(
                review.attribute("book").association(),
                library.model("Book").attribute("tags").association());
        List<Key> tags = List.of(tag.key("t3"), tag.key("t5"), tag.key("none"));
        assertThat(snapshot.reader.reaching(review, path, tags, 10))
                .containsExactlyInAnyOrder(review.key(3L), review.key(5L));
        assertThat(snapshot.reader.reaching(review, path, tags, 1)).hasSize(1);
        assertThat(snapshot.reader.reaching(review, path.subList(0, 1), keys(library.model("Book"), 3_000), 5_000))
                .hasSize(ROWS);
    }

    /** A matcher that backtracks would not end. */
    @Test
    @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aHostilePatternEnds() {
        snapshot.manager
                .createNativeQuery("UPDATE book SET title = CONCAT(REPEAT('a', 50000), 'bc') WHERE id = 1")
                .executeUpdate();
        assertThat(snapshot.matching(book("{'title_matches': '" + "%a_".repeat(40) + "%b'}"), Viewers.ADMIN))
                .isEmpty();
        assertThat(snapshot.matching(book("{'title_matches': '" + "%a_".repeat(40) + "%b_'}"), Viewers.ADMIN))
                .containsExactly("1");
    }

    private long matches(Filter filter, List<Object> entities) {
        snapshot.matcher.prepare(filter, entities);
        return entities.stream()
                .filter(entity -> snapshot.matcher.matches(filter, entity, Sight.ALL))
                .count();
    }

    private static List<Key> keys(Model model, int count) {
        return LongStream.rangeClosed(1, count).mapToObj(model::key).toList();
    }

    private static Filter book(String where) {
        return library.filter("Book", where, Viewers.ADMIN);
    }

    /** Cut short, so that a failure stays readable. */
    private static List<String> statements(Runnable work) {
        return library.database.statementsDuring(work).stream()
                .limit(100)
                .map(sql -> sql.replaceAll("(?i)^select .*? from |(\\?, ?){2,100}", ""))
                .toList();
    }
}
