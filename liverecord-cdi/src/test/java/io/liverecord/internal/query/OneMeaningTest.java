package io.liverecord.internal.query;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.Viewer;
import io.liverecord.Where;
import io.liverecord.internal.filter.Equality;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.filter.Ranked;
import io.liverecord.internal.filter.Sort;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.testing.Dbms;
import io.liverecord.testing.library.Filters;
import io.liverecord.testing.library.Library;
import io.liverecord.testing.library.Oracle;
import io.liverecord.testing.library.Question;
import io.liverecord.testing.library.Schema;
import io.liverecord.testing.library.Setup;
import io.liverecord.testing.library.Snapshot;
import io.liverecord.testing.library.Viewers;
import io.liverecord.testing.library.Writes;
import jakarta.json.JsonValue;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random filters and sorts over random rows give what plain SQL gives, from the database and in memory. */
@Tag(Dbms.CONTRACT)
class OneMeaningTest {
    private static final int SEEDS = Integer.getInteger("seeds", 4);
    private static final int QUESTIONS = 60;

    @ParameterizedTest
    @MethodSource(Setup.SELECTED)
    void agreesWithPlainSql(Setup setup) throws SQLException {
        int telling = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(1_000L * seed + setup.name().hashCode());
            Library library = Library.empty(setup);
            Writes writes = new Writes(random);
            library.write(writes::fill);
            for (int i = 0; i < 30; i++) {
                library.write(writes::change);
            }
            Filters filters = new Filters(random);
            try (Connection connection = library.database.connect()) {
                for (int i = 0; i < QUESTIONS; i++) {
                    Question question = filters.next();
                    Viewer viewer = Viewers.ALL.get(i % Viewers.ALL.size());
                    List<String> expected = new Oracle(connection, viewer).answer(question);
                    try (Snapshot snapshot = library.snapshot()) {
                        check(library, snapshot, question, viewer, expected);
                        if (i % 4 == 0) {
                            checkLinks(library, snapshot, filters.path(question.table(), 3), connection);
                        }
                    } catch (RuntimeException | AssertionError failure) {
                        throw new AssertionError("Seed " + seed + ", " + viewer + ": " + question, failure);
                    }
                    telling += expected.isEmpty() ? 0 : 1;
                }
            }
        }
        assertThat(telling).as("questions with matches").isGreaterThan(SEEDS * QUESTIONS / 2);
    }

    private static void check(
            Library library, Snapshot snapshot, Question question, Viewer viewer, List<String> expected) {
        Model model = library.model(question.table().model());
        Filter filter = filter(library, question, viewer).and(snapshot.scope(model, viewer));
        Sort sort = library.parser.sort(model, question.sortJson(), viewer);
        Set<String> matching = Set.copyOf(snapshot.matching(filter, viewer));

        List<Ranked> ranked = snapshot.reader.ranked(filter, sort, 1_000);
        List<Key> keys = ranked.stream().map(Ranked::key).toList();
        Map<Key, Object> entities = snapshot.reader.find(model, keys);
        Sight sight = snapshot.sight(viewer);
        assertThat(keys.stream()
                        .filter(key ->
                                matching.contains(key.text()) && sort.isVisibleOn(sight.visible(entities.get(key))))
                        .map(Key::text))
                .containsExactlyElementsOf(expected);
        assertThat(snapshot.reader.ranked(filter, sort, 3).stream().map(Ranked::key))
                .containsExactlyElementsOf(keys.subList(0, Math.min(3, keys.size())));

        Equality equality = filter.equality();
        for (int i = 0; i < ranked.size(); i++) {
            Object entity = entities.get(keys.get(i));
            Ranked inMemory = sort.rank(keys.get(i), entity);
            assertThat(inMemory.sameValues(ranked.get(i)))
                    .as("same values for %s", inMemory)
                    .isTrue();
            for (int j = 0; j < ranked.size(); j++) {
                assertThat(sort.compare(inMemory, ranked.get(j)))
                        .isIn(Integer.compare(i, j), i == j ? 0 : Sort.UNDECIDED);
            }
            if (equality != null) {
                assertThat(equality.constants()).contains(equality.operand().read(entity));
            }
        }
    }

    /** Batch fetching must not lose or misplace a link, however the objects refer to each other. */
    private static void checkLinks(Library library, Snapshot snapshot, List<Schema.Link> path, Connection connection) {
        Oracle oracle = new Oracle(connection, Viewers.ADMIN);
        Collection<Object> rows = snapshot.all(library.model(path.get(0).from().model()));
        for (Schema.Link link : path) {
            Model from = library.model(link.from().model());
            Association association = from.attribute(link.name()).association();
            snapshot.reader.prefetch(association, rows);
            for (Object row : rows) {
                assertThat(Snapshot.ids(association.target(), association.targets(row).stream()))
                        .as("%s of %s", association, from.keyOf(row))
                        .containsExactlyInAnyOrderElementsOf(
                                oracle.linked(link, List.of(from.keyOf(row).text())));
            }
            rows = rows.stream()
                    .flatMap(row -> association.targets(row).stream())
                    .distinct()
                    .toList();
        }
    }

    private static Filter filter(Library library, Question question, Viewer viewer) {
        Model model = library.model(question.table().model());
        Filter filter = library.parser.parse(model, question.whereJson(), viewer);
        for (Map.Entry<String, JsonValue> scope : question.scopeJson().entrySet()) {
            Where where = library.policies.namedScope(
                    model, scope.getKey(), scope.getValue().asJsonArray(), viewer);
            filter = filter.and(library.parser.trusted(model, where));
        }
        return filter;
    }
}
