package io.liverecord.internal.query;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.LiveRecord;
import io.liverecord.testing.Dbms;
import io.liverecord.testing.library.Library;
import io.liverecord.testing.library.Setup;
import io.liverecord.testing.library.Snapshot;
import io.liverecord.testing.library.Viewers;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Text means the same in SQL and in memory, also in columns that ignore case, accents or trailing spaces. */
@ParameterizedClass
@MethodSource(Setup.SELECTED)
@Tag(Dbms.CONTRACT)
class LooseTextTest {
    private static Library library;

    @Parameter
    Setup setup;

    @Entity(name = "Word")
    @LiveRecord
    public static class Word {
        @Id
        public String id;

        public String caseless;
        public String collated;
        public String padded;
        public Character letter;

        @ManyToOne(fetch = FetchType.LAZY)
        public Word stem;
    }

    @BeforeParameterizedClassInvocation
    static void fill(Setup setup) {
        String table = "CREATE TABLE Word (id %1$s PRIMARY KEY, caseless %1$s, collated %2$s, padded CHAR(4),"
                + " letter CHAR(1), stem_id %1$s); CREATE INDEX word_caseless ON Word (caseless)";
        String tables =
                switch (setup.dbms()) {
                    case H2 -> table.formatted("VARCHAR_IGNORECASE(9)", "VARCHAR_IGNORECASE(9)");
                    case MARIADB -> table.formatted("varchar(9)", "varchar(9) CHARACTER SET latin1");
                    case POSTGRESQL ->
                        "CREATE EXTENSION citext; CREATE COLLATION loose"
                                + " (provider = icu, locale = 'und-u-ks-level1', deterministic = false);"
                                + table.formatted("citext", "text COLLATE loose");
                };
        library = new Library(setup, List.of(Word.class), List.of(tables), Shapes.class);
        library.sql("""
                INSERT INTO Word (id, caseless, collated, padded, letter, stem_id) VALUES
                    ('a', 'ab', 'ab', 'ab', 'x', NULL), ('b', 'AB', 'AB', 'AB', 'X', 'a'),
                    ('c', 'ab ', 'ab ', 'abcd', ' ', 'b'), ('d', 'áb', 'áb', '', 'y', 'b'),
                    ('e', NULL, NULL, NULL, NULL, NULL)""");
    }

    @ParameterizedTest
    @ValueSource(strings = {"caseless", "collated"})
    void equalityIsExact(String column) {
        assertThat(matching("{'%s': 'ab'}", column)).isEqualTo("a");
        assertThat(matching("{'%s': 'ab '}", column)).isEqualTo("c");
        assertThat(matching("{'%s_in': ['AB', 'áb', 'Ab']}", column)).isEqualTo("b d");
        assertThat(matching("{'%s_not_eq': 'ab'}", column)).isEqualTo("b c d");
        assertThat(matching("{'%s_not_in': ['AB', 'ab']}", column)).isEqualTo("c d");
        assertThat(matching("{'%s_not_cont': 'ab'}", column)).isEqualTo("b d");
    }

    @Test
    void patternsAreExactOrIgnoreOnlyCase() {
        assertThat(matching("{'%s_start': 'a'}", "caseless")).isEqualTo("a c");
        assertThat(matching("{'%s_matches': '_b'}", "caseless")).isEqualTo("a d");
        assertThat(matching("{'%s_i_cont': 'Ab'}", "caseless")).isEqualTo("a b c");
        assertThat(matching("{'%s_not_i_cont': 'Ab'}", "caseless")).isEqualTo("d");
    }

    @Test
    void aCharIsComparedAsTheRecordShowsIt() {
        boolean showsPadding = setup.isHibernate() && setup.dbms() != Dbms.MARIADB;
        assertThat(matching("{'%s': 'ab'}", "padded")).isEqualTo(showsPadding ? "" : "a");
        assertThat(matching("{'%s': 'ab  '}", "padded")).isEqualTo(showsPadding ? "a" : "");
        assertThat(matching("{'%s_not_eq': 'ab'}", "padded")).isEqualTo(showsPadding ? "a b c d" : "b c d");
        assertThat(matching("{'%s_end': 'b'}", "padded")).isEqualTo(showsPadding ? "" : "a");
        assertThat(matching("{'%s_i_cont': 'B '}", "padded")).isEqualTo(showsPadding ? "a b" : "");
        assertThat(matching("{'%s_blank': true}", "padded")).isEqualTo(showsPadding ? "e" : "d e");
        assertThat(matching("{'%s': 'x'}", "letter")).isEqualTo("a");
        assertThat(matching("{'%s_in': ['X', 'Y']}", "letter")).isEqualTo("b");
        assertThat(matching("{'%s': ' '}", "letter")).isEqualTo(setup.isHibernate() ? "c" : "");
    }

    @Test
    void idsAreExact() {
        assertThat(matching("{'%s_in': ['A', 'b', 'c ']}", "id")).isEqualTo("b");
        assertThat(matching("{'%s': 'B'}", "stem_id")).isEmpty();
        assertThat(matching("{'%s_not_eq': 'B'}", "stem_id")).isEqualTo("b c d");
        assertThat(matching("{'m': 'or', '%s_in': ['A', 'b'], 'id': 'e'}", "stem_id"))
                .isEqualTo("c d e");
        var word = library.model("Word");
        try (Snapshot snapshot = library.snapshot()) {
            assertThat(snapshot.reader.find(word, List.of(word.key("A"), word.key("b"))))
                    .containsOnlyKeys(word.key("b"));
        }
    }

    @Test
    void anIndexServesEquality() throws SQLException {
        List<String> statements;
        try (Snapshot snapshot = library.snapshot()) {
            statements = library.database.statementsDuring(() ->
                    snapshot.reader.keys(library.filter("Word", "{'caseless': 'ab'}", Viewers.ANN), Integer.MAX_VALUE));
        }
        library.sql("INSERT INTO Word (id, caseless) SELECT 'w' || n, 'w' || n FROM "
                + setup.dbms().numbers(1, 2_000));
        StringBuilder plan = new StringBuilder();
        try (Connection connection = library.database.connect();
                PreparedStatement explain = connection.prepareStatement(
                        "EXPLAIN " + statements.get(0).replace("?", "'ab'"));
                ResultSet rows = explain.executeQuery()) {
            while (rows.next()) {
                plan.append(
                        setup.dbms() == Dbms.MARIADB
                                ? rows.getString("type") + " " + rows.getString("key")
                                : rows.getString(1));
            }
        } finally {
            library.sql("DELETE FROM Word WHERE id LIKE 'w%'");
        }
        assertThat(plan).containsPattern("ref word_caseless|WORD_CASELESS: CASELESS =|Index Cond: \\(caseless =");
    }

    private static String matching(String where, String column) {
        try (Snapshot snapshot = library.snapshot()) {
            return String.join(
                    " ", snapshot.matching(library.filter("Word", where.formatted(column), Viewers.ANN), Viewers.ANN));
        }
    }
}
