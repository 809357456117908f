package io.liverecord.internal.filter;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.Refusal;
import io.liverecord.testing.Dbms;
import io.liverecord.testing.library.Library;
import io.liverecord.testing.library.Setup;
import io.liverecord.testing.library.Snapshot;
import io.liverecord.testing.library.Viewers;
import io.liverecord.testing.library.Writes;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonValue;
import jakarta.json.spi.JsonProvider;
import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever a client sends is refused, or else runs on the database and means the same in memory. */
class FilterFuzzTest {
    private static final JsonProvider JSON = JsonProvider.provider();
    private static final List<String> NAMES = List.of(
            "id",
            "title",
            "stock",
            "price",
            "weight",
            "is_enabled",
            "logged_in",
            "genre",
            "format",
            "published_on",
            "createdAt",
            "shipped_at",
            "token",
            "debt",
            "place_city",
            "author_id",
            "author_name",
            "reviews_rating",
            "tags_id",
            "reviews_book_debt");
    private static final List<String> PREDICATES =
            Predicate.LONGEST_FIRST.stream().map(Predicate::name).toList();
    private static final List<String> NOISE = List.of(
            "",
            "_",
            "or",
            "and",
            "not",
            "any",
            "m",
            "g",
            "author",
            "books",
            "tags",
            "labels",
            "place",
            "reference_id",
            "bans",
            "'",
            "\0",
            "😀",
            " desc",
            ",",
            "x".repeat(2_000),
            "author_mentor_".repeat(60));
    private static final List<String> TEXTS = List.of(
            "",
            " ",
            "1",
            "-1",
            " 13 ",
            "1.5",
            "1e2",
            "1e308",
            "4.9e-324",
            "1e399",
            "1e-399",
            "1e9999",
            "9".repeat(400),
            "0." + "3".repeat(390),
            "9".repeat(5_000),
            "٣",
            "0x10",
            "NaN",
            "TRUE",
            "drama",
            "audio",
            "\0",
            "\ud83d",
            "\\",
            "\\\\",
            "%",
            "%_%a%_",
            "\\E%\\Q%(%",
            "!",
            "' OR 1=1 --",
            ":p0",
            "?",
            "É",
            "0001-01-01",
            "0001-01-01T00:00+18:00",
            "1582-10-10",
            "9999-12-31T23:59:59.9999999-18:00",
            "2026-03-08",
            "2026-03-08 10:00:00.0000004",
            "2026-03-08T24:00",
            "2026-03-08T10:00+99",
            "80000000-0000-0000-0000-000000000000");

    @Test
    void onlyRefusalsEscapeTheParser() {
        Library library = Library.empty(Setup.HIBERNATE_H2);
        Random random = new Random(1);
        Set<String> outcomes = new TreeSet<>();
        for (int i = 0; i < 10_000; i++) {
            JsonValue where = random.nextInt(20) == 0 ? value(random) : where(random, 5);
            JsonValue sort = random.nextInt(5) == 0 ? value(random) : JSON.createValue(name(random, 2));
            outcomes.add("where " + outcome(() -> library.parser.parse(library.model("Book"), where, Viewers.ANN)));
            outcomes.add("sort " + outcome(() -> library.parser.sort(library.model("Book"), sort, Viewers.ANN)));
        }
        assertThat(outcomes)
                .contains(
                        "where ok",
                        "where BAD_REQUEST",
                        "where FORBIDDEN",
                        "sort ok",
                        "sort BAD_REQUEST",
                        "sort FORBIDDEN");
    }

    @ParameterizedTest
    @MethodSource(Setup.SELECTED)
    @Tag(Dbms.CONTRACT)
    void everyAcceptedValueHasOneMeaning(Setup setup) {
        Library library = Library.empty(setup);
        Random random = new Random(2);
        library.write(new Writes(random)::fill);
        int ran = 0;
        try (Snapshot snapshot = library.snapshot()) {
            for (String name : NAMES.subList(0, 16)) {
                for (String text : TEXTS) {
                    String predicate = pick(
                            random,
                            name.equals("title")
                                    ? List.of("matches", "i_cont")
                                    : List.of("eq", "lt", "gteq", "not_in"));
                    JsonValue value = predicate.equals("not_in")
                            ? JSON.createArrayBuilder().add(text).add("1").build()
                            : JSON.createValue(text);
                    JsonObject where = JSON.createObjectBuilder()
                            .add(name + "_" + predicate, value)
                            .build();
                    try {
                        snapshot.matching(
                                library.parser.parse(library.model("Book"), where, Viewers.ADMIN), Viewers.ADMIN);
                        ran++;
                    } catch (Refusal refusal) {
                        assertThat(refusal.code()).isEqualTo(Refusal.Code.BAD_REQUEST);
                    } catch (RuntimeException | AssertionError failure) {
                        throw new AssertionError(where.toString(), failure);
                    }
                }
            }
        }
        assertThat(ran).isGreaterThan(100);
    }

    private static String outcome(Runnable parse) {
        try {
            parse.run();
            return "ok";
        } catch (Refusal refusal) {
            assertThat(refusal.getMessage()).hasSizeLessThan(500).doesNotContain("\0");
            return refusal.code().name();
        }
    }

    private static JsonObject where(Random random, int noise) {
        JsonObjectBuilder where = JSON.createObjectBuilder();
        for (int i = random.nextInt(3); i > 0; i--) {
            switch (random.nextInt(10)) {
                case 0 -> where.add("m", random.nextBoolean() ? JSON.createValue("or") : value(random));
                case 1 ->
                    where.add(
                            "g",
                            random.nextBoolean()
                                    ? JSON.createArrayBuilder()
                                            .add(where(random, noise))
                                            .build()
                                    : value(random));
                default ->
                    where.add(
                            name(random, noise) + "_" + pick(random, random.nextInt(noise) == 0 ? NOISE : PREDICATES),
                            value(random));
            }
        }
        return where.build();
    }

    private static String name(Random random, int noise) {
        String name = pick(random, random.nextInt(noise) == 0 ? NOISE : NAMES);
        return random.nextInt(4) == 0
                ? name + pick(random, List.of("_", "_or_", "_and_", "")) + name(random, noise)
                : name;
    }

    private static JsonValue value(Random random) {
        return switch (random.nextInt(10)) {
            case 0 ->
                pick(random, List.of(JsonValue.NULL, JsonValue.TRUE, JsonValue.FALSE, JsonValue.EMPTY_JSON_OBJECT));
            case 1 ->
                JSON.createValue(BigDecimal.valueOf(
                        random.nextInt(20), pick(random, List.of(0, 1, -400, Integer.MAX_VALUE, Integer.MIN_VALUE))));
            case 2, 3 ->
                JSON.createArrayBuilder(Stream.generate(() -> value(random))
                                .limit(random.nextInt(3))
                                .toList())
                        .build();
            default -> JSON.createValue(pick(random, TEXTS));
        };
    }

    private static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
