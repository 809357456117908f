package io.liverecord.internal.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.liverecord.Attributes;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import io.liverecord.Where;
import io.liverecord.internal.Refusal;
import io.liverecord.internal.Refusal.Code;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.policy.Policies;
import io.liverecord.testing.library.Author;
import io.liverecord.testing.library.Book;
import io.liverecord.testing.library.Library;
import io.liverecord.testing.library.Question;
import io.liverecord.testing.library.Setup;
import io.liverecord.testing.library.Viewers;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FilterParserTest {
    private static Library library;

    @BeforeAll
    static void start() {
        library = Library.empty(Setup.HIBERNATE_H2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'title': 'a'}                            | {'title_eq': 'a'}
            {'logged_in': true}                       | {'loggedIn_eq': true}
            {'logged_in_in': [true]}                  | {'logged_in_eq': true}
            {'is_enabled_true': true}                 | {'enabled_eq': true}
            {'isEnabled': true}                       | {'is_enabled_false': false}
            {'title_not_eq': null}                    | {'title_not_null': true}
            {'createdAt_lt': '2026-03-08'}            | {'created_at_lt': '2026-03-08T00:00:00Z'}
            {'created_at': '2026-03-08 10:00'}        | {'created_at': '2026-03-08T10:00'}
            {'created_at': '2026-03-08T11:00+01:00'}  | {'created_at': '2026-03-08T10:00:00.000Z'}
            {'shipped_at': '2026-03-08 10:00'}        | {'shipped_at': '2026-03-08 05:00:00 -0500'}
            {'shipped_at': '2026-03-08T10:00:00.0000005'} | {'shipped_at': '2026-03-08T10:00:00.000001'}
            {'published_on': ' 2026-03-08 '}          | {'published_on': '2026-03-08T00:00:00.000Z'}
            {'stock': '42'}                           | {'stock': 42}
            {'stock': ' 42 '}                         | {'stock': 4.2e1}
            {'price': '1.50'}                         | {'price': 1.5}
            {'weight': '-0'}                          | {'weight': 0}
            {'enabled': 'true'}                       | {'enabled': 1}
            {'enabled': 'TRUE'}                       | {'enabled': '1'}
            {'enabled': 'False'}                      | {'enabled': 0}
            {'genre': 'poetry'}                       | {'genre': ' POETRY'}
            {'title': 42}                             | {'title': '42'}
            {'stock_in': 1}                           | {'stock_in': [1, '1']}
            {'stock_in': [1, 2]}                      | {'stock_in': [2, 1]}
            {'author_id': 1}                          | {'authorId_eq': '1'}
            {'author_null': true}                     | {'author_id_eq': null}
            {'place_city': 'x', 'stock': 1}           | {'stock': 1, 'placeCity': 'x'}
            {'m': 'OR', 'title': 'a', 'subtitle': 'a'} | {'title_or_subtitle': 'a'}
            {'g': [{'g': [{'stock': 1}]}], 'm': 'And'} | {'stock': 1}
            {'m': 'or'}                               | null
            """)
    void readsDifferentSpellingsAsOneFilter(String one, String other) {
        assertThat(filter(one))
                .isEqualTo(filter(other))
                .hasSameHashCodeAs(filter(other))
                .isNotEqualTo(filter("{'stock': 7}"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'titel_eq': 'a'}                  | "titel_eq" names no attribute of Book. Did you mean "title_eq"?
            {'title_contains': 'a'}            | "title_contains" has an unknown predicate. Did you mean "title_cont
            {'title_or_subtitel_cont': 'a'}    | Did you mean "title_or_subtitle_cont"?
            {'author_nmae_start': 'a'}         | Did you mean "author_name_start"?
            {'autor_name_eq': 'a'}             | Did you mean "author_name_eq"?
            {'reviews_null': true}             | Did you mean "reviews_id_null"?
            {'g': [{'stok': 1}]}               | Did you mean "stock"?
            {'title_null_any': [true]}         | unknown predicate
            {'title_or_subtitle_and_id': 1}    | ambiguous
            {'stock': 'abc'}                   | "stock" needs a whole number
            {'stock': ''}                      | needs a whole number
            {'stock_lt': 1.5}                  | needs a whole number
            {'stock_lt': 1e400}                | needs a whole number
            {'stock_lt': 2147483648}           | from -2147483648 to 2147483647
            {'price': '1,50'}                  | needs a number
            {'price': 1e999999999}             | needs a number
            {'price': '1e-9999'}               | needs a number
            {'weight': 'NaN'}                  | needs a number
            {'weight': 1e399}                  | needs a number
            {'enabled': 2}                     | needs true or false
            {'title_null': null}               | needs true or false
            {'genre': 'prose'}                 | one of [POETRY, DRAMA, ESSAY]
            {'token': '1-1-1-1-1'}             | needs a UUID
            {'created_at': '03/04/2026'}       | needs a time such as
            {'created_at': '2026-02-30'}       | needs a time such as
            {'created_at': 1772964000}         | needs a time such as
            {'published_on': '2026-03-08T10:00'} | needs a date such as
            {'title': 'a\\u0000'}              | without a NUL
            {'title_cont': '\\ud83d'}          | well-formed
            {'title_matches': 'a\\\\'}         | lone backslash
            {'title': ['a']}                   | a single value
            {'title_in': [{'a': 1}]}           | a single value
            {'stock_lt': null}                 | other than null
            {'stock_cont': 1}                  | not stored as plain text
            {'title_true': true}               | not a boolean
            {'labels': 'a'}                    | holds no single value
            {'tag_ids_in': ['a']}              | ask for tags_id
            {'m': 'xor'}                       | "m" must be
            {'g': {'title': 'a'}}              | "g" must be a list
            ['title']                          | "where" must be an object
            """)
    void refusesWhatItCannotRead(String where, String message) {
        Refusal refusal = refusal(() -> filter(where));
        assertThat(refusal.code()).isEqualTo(Code.BAD_REQUEST);
        assertThat(refusal).hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'reference_id': 'a'}",
                "{'referenceId_not_in': []}",
                "{'title_or_reference_id_cont': 'a'}",
                "{'m': 'or', 'g': [{}, {'g': [{'reference_id_null': true}]}]}",
                "{'author_email_start': 'a'}",
                "{'reviews_book_reference_id_eq_any': []}",
                "{'place_pin': 'a'}",
                "{'tags_bans_viewer': 'a'}",
                "{'tags_bans_nonsense': 'a'}"
            })
    void forbidsAnAttributeWhereverItStands(String where) {
        assertThat(refusal(() -> filter(where)).code()).isEqualTo(Code.FORBIDDEN);
    }

    @Test
    void rightsAreTheViewers() {
        assertThat(library.filter("Book", "{'reference_id': 'a'}", Viewers.ADMIN)
                        .isAll())
                .isFalse();
        assertThat(refusal(() -> library.filter("Book", "null", Viewers.named(null)))
                        .code())
                .isEqualTo(Code.FORBIDDEN);
        assertThat(refusal(() -> sort("'reference_id desc'")).code()).isEqualTo(Code.FORBIDDEN);
        assertThat(refusal(() -> sort("['id', 'reference_id']")).code()).isEqualTo(Code.FORBIDDEN);
    }

    @Test
    void suggestsOnlyWhatTheViewerMayQuery() {
        assertThat(refusal(() -> library.filter("Book", "{'author_emial': 1}", Viewers.ADMIN)))
                .hasMessageContaining("author_email");
        assertThat(refusal(() -> filter("{'author_emial': 1}"))).hasMessageNotContaining("email");
        assertThat(refusal(() -> filter("{'refrenceId': 1}"))).hasMessageNotContaining("reference");
        assertThat(refusal(() -> filter("{'place_pim': 1}"))).hasMessageNotContaining("pin");
        assertThat(refusal(() -> sort("'refrenceId'"))).hasMessageNotContaining("reference");
    }

    @Test
    void aPathNeedsTheRightAtEveryStep() {
        assertThat(parseWith(Attributes.of("author"), Attributes.of("name"), "Book", "{'author_name': 'a'}")
                        .paths())
                .hasSize(1);
        assertThat(parseWith(Attributes.of("author"), Attributes.none(), "Book", "{'author_id': 1, 'id': 1}")
                        .paths())
                .isEmpty();
        assertThat(parseWith(Attributes.of("author"), Attributes.of("name"), "Author", "{'books_id': 1}")
                        .paths())
                .hasSize(1);
        assertThat(parseWith(Attributes.of("title"), Attributes.of("books"), "Author", "{'books_title': 1}")
                        .paths())
                .hasSize(1);
        for (Runnable denied : List.<Runnable>of(
                () -> parseWith(Attributes.of("title"), Attributes.all(), "Book", "{'author_name': 'a'}"),
                () -> parseWith(Attributes.of("title"), Attributes.all(), "Book", "{'author_id': 1}"),
                () -> parseWith(Attributes.all(), Attributes.none(), "Book", "{'author_name': 'a'}"),
                () -> parseWith(Attributes.all(), Attributes.of("name"), "Book", "{'author_mentor_name': 'a'}"),
                () -> parseWith(Attributes.of("title"), Attributes.of("name"), "Author", "{'books_title': 'a'}"))) {
            assertThat(refusal(denied).code()).isEqualTo(Code.FORBIDDEN);
        }
    }

    @Test
    void aScopeMayUseAnythingThatIsCaptured() {
        Model book = library.model("Book");
        assertThat(library.parser
                        .trusted(book, Where.of("tags_bans_viewer", "a").and("place_pin", "1"))
                        .paths())
                .hasSize(2);
        FilterParser withoutDependency = new FilterParser(Policies.of(library.models, List.of()), Settings.defaults());
        assertThatThrownBy(() -> withoutDependency.trusted(book, Where.of("tags_bans_viewer", "a")))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContainingAll("Dependency.on(\"tags.bans\")", "dependsOn()");
        assertThatThrownBy(() -> library.parser.trusted(book, Where.of("titel", "a")))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("\"title\"");
        assertThat(refusal(() -> library.parser.trusted(book, Where.of("author_age", "a"))))
                .hasMessageNotContaining("age");
        assertThat(library.parser.trusted(book, Where.none()).isNone()).isTrue();
    }

    @Test
    void aScopeTakesJavaValues() {
        Author author = new Author();
        author.id = 3L;
        Where typed = Where.of("author", author)
                .and("genre_in", Set.of(Book.Genre.DRAMA))
                .and("shipped_at_lt", Instant.parse("2026-03-08T10:00:00.000000001Z"))
                .and("created_at_gt", LocalDate.parse("2026-03-08"));
        Where text = Where.of("author_id", "3")
                .and("genre", "drama")
                .and("shipped_at_lt", "2026-03-08 10:00")
                .and("created_at_gt", "2026-03-08");
        assertThat(library.parser.trusted(library.model("Book"), typed))
                .isEqualTo(library.parser.trusted(library.model("Book"), text));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            filter-conditions  | {'title_or_subtitle_cont_any': ['a', 'b']} | {'title_or_subtitle_cont_any': ['a', 'b'], 'id': 1}
            filter-conditions  | {'g': [{}, {}, {}, {}]}                    | {'g': [{}, {}, {}, {}, {}, {}, {}, {}]}
            filter-list-length | {'id_in': [1, 2, 3, 4]}                    | {'id_in': [1, 2, 3, 4, 5]}
            filter-list-length | {'id_or_stock_in': [1, 2]}                 | {'id_in': [1, 2], 'stock_not_in': [1, 2, 3]}
            filter-joins       | {'author_mentor_mentor_mentor_name': 'a'}  | {'author_mentor_mentor_mentor_mentor_name': 'a'}
            filter-joins       | {'author_books_title_or_author_name': 'a'} | {'author_books_id_or_tags_books_id_or_reviews_id': 1}
            json-depth         | {'g': [{'id': 1}]}                         | {'g': [{'g': [{'id': 1}]}]}
            """)
    void keepsToItsLimits(String limit, String allowed, String tooMuch) {
        FilterParser parser =
                new FilterParser(library.policies, Settings.of(Map.of("liverecord.limits." + limit, "4")));
        parser.parse(library.model("Book"), Question.json(allowed), Viewers.ANN);
        Refusal refusal = refusal(() -> parser.parse(library.model("Book"), Question.json(tooMuch), Viewers.ANN));
        assertThat(refusal.code()).isEqualTo(Code.LIMIT_EXCEEDED);
        assertThat(refusal).hasMessageContaining("liverecord.limits." + limit);
    }

    @Test
    void refusesMoreValuesThanAStatementCanBind() {
        Filter large = filter("{'id_in': " + LongStream.range(0, 10_000).boxed().toList() + "}");
        Function<String, Filter> scope = key -> library.parser.trusted(
                library.model("Book"),
                Where.of(key, LongStream.range(0, 10_000).boxed().toList()));
        Filter full = large.and(scope.apply("stock_in")).and(scope.apply("price_in"));
        assertThat(refusal(() -> full.and(scope.apply("author_id_in"))).code()).isEqualTo(Code.LIMIT_EXCEEDED);
    }

    @Test
    void offersTheMostSelectiveEquality() {
        Equality equality = filter("{'is_enabled_true': true, 'author_id_in': [1, '2'], 'genre': 'drama'}")
                .equality();
        assertThat(equality.operand())
                .isEqualTo(filter("{'author': 9}").equality().operand());
        assertThat(equality.constants()).containsExactlyInAnyOrder(1L, 2L);
        assertThat(filter("{'is_enabled_not_true': true}").equality().constants())
                .containsExactly(false);
        for (String none : List.of(
                "{'m': 'or', 'id': 1, 'stock': 1}",
                "{'id_not_eq': 1}",
                "{'author_name': 'a'}",
                "{'debt': 1}",
                "{'title': null}")) {
            assertThat(filter(none).equality()).as(none).isNull();
        }
    }

    @Test
    void knowsWhenAnAbsentRowCanMakeAMatch() {
        Model book = library.model("Book");
        assertThat(library.parser
                        .trusted(book, Where.of("reviews_id_null", true))
                        .matchesOnAbsence())
                .isTrue();
        assertThat(library.parser
                        .trusted(book, Where.of("reviews_rating_not_eq", 1).and("title", null))
                        .matchesOnAbsence())
                .isFalse();
        assertThat(filter("{'reviews_id_null': true}").matchesOnAbsence()).isFalse();
    }

    @Test
    void readsSorts() {
        assertThat(sort("' price   DESC '"))
                .isEqualTo(sort("['price desc', 'id asc']"))
                .isNotEqualTo(sort("'price'"));
        assertThat(sort("'createdAt, title Desc'")).isEqualTo(sort("['created_at asc', 'title desc', 'title asc']"));
        assertThat(List.of(sort("null"), sort("[]"), sort("'id'")))
                .containsOnly(Sort.byId(sort("null").model()));
        assertThat(sort("'id desc'")).isNotEqualTo(sort("'id'"));
        assertThat(sort("['place_city', 'id']").attributes())
                .containsExactly(library.model("Book").attribute("place").part("city"));
        assertThat(refusal(() -> sort("'prize desc'"))).hasMessageContaining("Did you mean \"price\"?");
        assertThat(refusal(() -> sort("'price dsc'"))).hasMessageContaining("unknown direction");
        for (String wrong :
                List.of("''", "1", "[null]", "'author_name'", "'labels'", "'id_or_stock'", "'id; DROP TABLE book'")) {
            assertThat(refusal(() -> sort(wrong)).code()).as(wrong).isEqualTo(Code.BAD_REQUEST);
        }
    }

    private static Filter parseWith(Attributes ofBooks, Attributes ofAuthors, String model, String where) {
        Policies policies = Policies.of(
                library.models,
                List.of(
                        new RecordPolicy<Book>() {
                            @Override
                            public Attributes queryableAttributes(Viewer viewer) {
                                return ofBooks;
                            }
                        },
                        new RecordPolicy<Author>() {
                            @Override
                            public Attributes queryableAttributes(Viewer viewer) {
                                return ofAuthors;
                            }
                        }));
        return new FilterParser(policies, Settings.defaults())
                .parse(library.model(model), Question.json(where), Viewers.ANN);
    }

    private static Filter filter(String where) {
        return library.filter("Book", where, Viewers.ANN);
    }

    private static Sort sort(String sort) {
        return library.parser.sort(library.model("Book"), Question.json(sort), Viewers.ANN);
    }

    private static Refusal refusal(Runnable attempt) {
        Refusal refusal = catchThrowableOfType(Refusal.class, attempt::run);
        assertThat(refusal).as("a refusal").isNotNull();
        return refusal;
    }
}
