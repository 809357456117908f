package io.liverecord.internal.query;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.Viewer;
import io.liverecord.Where;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.model.Model;
import io.liverecord.testing.Dbms;
import io.liverecord.testing.library.Library;
import io.liverecord.testing.library.Question;
import io.liverecord.testing.library.Setup;
import io.liverecord.testing.library.Snapshot;
import io.liverecord.testing.library.Viewers;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Each predicate by example, from the database and in memory. */
@ParameterizedClass
@MethodSource(Setup.SELECTED)
@Tag(Dbms.CONTRACT)
class PredicatesTest {
    private static Library library;

    @Parameter
    Setup setup;

    @BeforeParameterizedClassInvocation
    static void fill(Setup setup) {
        library = Library.empty(setup);
        library.sql(
                "INSERT INTO author (id, name, age, audience, masked) VALUES (1, 'Frank', 30, NULL, FALSE), (2, 'Jane', 70, NULL, FALSE), (3, 'Ghost', 30, 'bob', FALSE)",
                """
                INSERT INTO book (id, title, subtitle, stock, price, enabled, author_id, masked) VALUES
                    (1, 'Dune', 'Sand', 1, 1.50, TRUE, 1, FALSE),
                    (2, 'dune 100%', '', 2, 9.99, FALSE, 2, FALSE),
                    (3, 'a_b\\c!', NULL, 3, NULL, NULL, 3, FALSE),
                    (4, NULL, 'Dune', NULL, 1.50, TRUE, 1, TRUE),
                    (5, 'Émile', ' ', 13, 20, TRUE, NULL, FALSE)""",
                """
                INSERT INTO review (id, book_id, rating, body, audience, masked) VALUES
                    (1, 1, 5, 'good', NULL, FALSE), (2, 1, 1, 'bad', NULL, FALSE), (3, 1, 4, 'fine', NULL, FALSE),
                    (4, 3, 5, 'bad', 'bob', FALSE), (5, 4, 5, 'good', NULL, TRUE)""",
                "INSERT INTO tag (id, name) VALUES ('a', 'old'), ('b', 'new')",
                "INSERT INTO book_tag VALUES (1, 'a'), (1, 'b'), (2, 'b'), (4, 'a')");
    }

    @Test
    void comparisons() {
        check(Viewers.ADMIN, """
                {'title_eq': 'Dune'}        1
                {'title_eq': 'dune'}
                {'title_eq': 'Dune '}
                {'title_eq': null}          4
                {'title_not_eq': 'Dune'}    2 3 5
                {'title_not_eq': null}      1 2 3 5
                {'stock_lt': 2}             1
                {'stock_lteq': 2}           1 2
                {'stock_gt': 3}             5
                {'stock_gteq': '3'}         3 5
                {'price_eq': '1.5'}         1 4
                {'price_eq': '1.501'}
                {'price_lt': '1.501'}       1 4
                {'stock_in': [1, 3, 4]}     1 3
                {'stock_in': 2}             2
                {'stock_in': []}
                {'stock_in': [1, null]}     1
                {'stock_not_in': [1, 3]}    2 5
                {'stock_not_in': []}        1 2 3 4 5
                {'stock_not_in': [1, null]}
                """);
    }

    @Test
    void textTests() {
        check(Viewers.ADMIN, """
                {'title_matches': '_une%'}              1 2
                {'title_matches': 'Dun'}
                {'title_matches': '%\\\\%'}             2
                {'title_matches': '_\\\\__\\\\\\\\c!'}  3
                {'title_matches': '%u%e%0%'}            2
                {'title_does_not_match': '%u%e%0%'}     1 3 5
                {'title_does_not_match': 'D%'}          2 3 5
                {'title_cont': 'une'}                   1 2
                {'title_cont': '%'}                     2
                {'title_cont': '_'}                     3
                {'title_cont': '\\\\'}                  3
                {'title_cont': ''}                      1 2 3 5
                {'title_not_cont': 'Dune'}              2 3 5
                {'title_start': 'd'}                    2
                {'title_not_start': 'd'}                1 3 5
                {'title_end': '!'}                      3
                {'title_not_end': 'e'}                  2 3
                {'title_i_cont': 'DUNE'}                1 2
                {'title_i_cont': 'éM'}                  5
                {'title_not_i_cont': 'dUnE'}            3 5
                """);
    }

    @Test
    void flags() {
        check(Viewers.ADMIN, """
                {'is_enabled_true': true}       1 4 5
                {'is_enabled_true': false}      2
                {'is_enabled_not_true': true}   2
                {'is_enabled_not_true': false}  1 4 5
                {'is_enabled_false': true}      2
                {'is_enabled_false': 'false'}   1 4 5
                {'is_enabled_not_false': 1}     1 4 5
                {'is_enabled_not_false': 0}     2
                {'subtitle_null': true}         3
                {'subtitle_null': false}        1 2 4 5
                {'subtitle_not_null': true}     1 2 4 5
                {'subtitle_not_null': false}    3
                {'subtitle_blank': true}        2 3
                {'subtitle_blank': false}       1 4 5
                {'subtitle_present': true}      1 4 5
                {'subtitle_present': false}     2 3
                {'stock_blank': true}           4
                """);
    }

    @Test
    void combinations() {
        check(Viewers.ADMIN, """
                {'title_cont_any': ['Dune', 'mile']}                                     1 5
                {'title_cont_all': ['une', '1']}                                         2
                {'title_cont_any': []}
                {'title_cont_all': []}                                                   1 2 3 4 5
                {'stock_eq_any': [1, null]}                                              1 4
                {'stock_in_all': [[1, 2], [2, 3]]}                                       2
                {'title_or_subtitle_cont': 'Dune'}                                       1 4
                {'subtitle_and_price_null': true}                                        3
                {'m': 'or', 'stock': 1, 'title': 'Émile'}                                1 5
                {'price_lt': 5, 'g': [{'m': 'or', 'stock_null': true, 'stock_gt': 1}]}   4
                {'m': 'or', 'id': 5, 'g': [{'stock_gt': 1, 'stock_lt': 3}]}              2 5
                """);
    }

    @Test
    void paths() {
        check(Viewers.ADMIN, """
                {'author_name_eq': 'Frank'}                            1 4
                {'author_name_not_eq': 'Frank'}                        2 3
                {'author_name_null': true}                             5
                {'m': 'or', 'author_id_in': [2, 3], 'stock': 13}       2 3 5
                {'m': 'or', 'author_name': 'Jane', 'stock': 13}        2 5
                {'reviews_rating_gt': 0}                               1 3 4
                {'reviews_rating': 5, 'reviews_body': 'bad'}           3
                {'reviews_id_null': true}                              2 5
                {'tags_name': 'new', 'reviews_rating': 1}              1
                {'author_books_reviews_body': 'fine'}                  1 4
                """);
    }

    /** Ann's scope leaves out book 5. Author 3 and review 4 are Bob's, and book 4 and review 5 hide their links. */
    @Test
    void hiddenRowsAndAttributesDoNotCount() {
        check(Viewers.ANN, """
                {}                                          1 2 3 4
                {'price_lt': 5}                             1
                {'m': 'or', 'id': 4, 'price_gt': 5}         2
                {'subtitle': 'Dune'}                        4
                {'author_name': 'Ghost'}
                {'author_name_null': true}                  3
                {'author_id': 3}                            3
                {'author_name': 'Frank'}                    1
                {'reviews_body_present': true}              1
                {'reviews_id_null': true}                   2 3 4
                {'tags_name': 'old'}                        1
                """);
    }

    @Test
    void aScopeSeesHiddenRowsAndHasItsOwnJoins() {
        Filter scope = library.parser.trusted(library.model("Book"), Where.of("reviews_rating", 5));
        try (Snapshot snapshot = library.snapshot()) {
            assertThat(snapshot.matching(scope, Viewers.ANN)).containsExactly("1", "3", "4");
            assertThat(snapshot.matching(
                            library.filter("Book", "{'reviews_rating': 1}", Viewers.ANN)
                                    .and(scope),
                            Viewers.ANN))
                    .containsExactly("1");
            Filter unreviewed = library.parser.trusted(library.model("Book"), Where.of("reviews_id_null", true));
            assertThat(Snapshot.ids(scope.model(), snapshot.first(unreviewed, 1_000).stream()))
                    .containsExactly("2", "5");
        }
    }

    @Test
    void relatedRowsIncludeHiddenOnes() {
        try (Snapshot snapshot = library.snapshot()) {
            Filter filter = library.filter("Book", "{'author_name_or_reviews_body': 'x'}", Viewers.ANN);
            assertThat(snapshot.matcher.related(
                            filter, snapshot.all(filter.model()).get(2)))
                    .containsExactlyInAnyOrder(
                            library.model("Author").key(3L),
                            library.model("Review").key(4L));
        }
    }

    @Test
    void nullSortsLastAndTheIdBreaksTies() {
        assertThat(sorted("'price'")).isEqualTo("1 4 2 5 3");
        assertThat(sorted("'price desc'")).isEqualTo("5 2 1 4 3");
        assertThat(sorted("['price desc', 'id desc']")).isEqualTo("5 2 4 1 3");
        assertThat(sorted("['is_enabled desc', 'stock desc']")).isEqualTo("5 1 4 2 3");
        assertThat(sorted("'author_id desc'")).isEqualTo("3 2 1 4 5");
    }

    private static String sorted(String sort) {
        Model book = library.model("Book");
        try (Snapshot snapshot = library.snapshot()) {
            return snapshot
                    .reader
                    .ranked(Filter.all(book), library.parser.sort(book, Question.json(sort), Viewers.ADMIN), 10)
                    .stream()
                    .map(ranked -> ranked.key().text())
                    .collect(Collectors.joining(" "));
        }
    }

    /** Each line is a filter and the ids that it matches. */
    private static void check(Viewer viewer, String examples) {
        try (Snapshot snapshot = library.snapshot()) {
            examples.lines().forEach(line -> {
                String where = line.substring(0, line.lastIndexOf('}') + 1);
                assertThat(String.join(" ", snapshot.matching(library.filter("Book", where, viewer), viewer)))
                        .as(where)
                        .isEqualTo(line.substring(where.length()).strip());
            });
        }
    }
}
