package io.liverecord.internal.proof;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.RecordPolicy;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import io.liverecord.testing.Dbms;
import io.liverecord.testing.library.LibraryPolicies;
import io.liverecord.testing.library.Schema;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every live query, with its window, count and includes, equals a plain SQL answer whenever the engine is at rest.
 * {@code -Dseeds=100} searches further, and {@code -DfirstSeed=7 -Dseeds=1} repeats one run.
 */
@Tag(Dbms.CONTRACT)
class LiveQueriesTest {
    private static final int FIRST_SEED = Integer.getInteger("firstSeed", 0);
    private static final int SEEDS = Integer.getInteger("seeds", 4);
    private static final int STEPS = 70;

    @ParameterizedTest
    @MethodSource(Stack.SELECTED)
    void equalPlainSqlAfterAnyWrites(Stack stack) throws SQLException {
        TestLog.Builder unit = TestLog.on(stack, Schema.CLASSES.toArray(Class<?>[]::new))
                .policies(LibraryPolicies.all().toArray(RecordPolicy<?>[]::new))
                .settings(Map.of("liverecord.naming", "snake_case"));

        try (TestLog log = unit.open();
                TestLog smallRounds = unit.settings(
                                Map.of("liverecord.naming", "snake_case", "liverecord.limits.changes-per-round", "6"))
                        .open(log.url());
                Connection connection = log.pool().connect()) {
            log.sql(Schema.dropStatement(stack.dbms()));
            Schema.createStatements(stack.dbms()).forEach(log::sql);
            int checked = 0;
            for (int seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
                Scenario scenario = new Scenario(
                        seed % 2 == 0 ? log : smallRounds,
                        connection,
                        new Random(1_000L * seed + stack.name().hashCode()));
                try {
                    checked += scenario.play(STEPS);
                } catch (RuntimeException | AssertionError failure) {
                    throw new AssertionError("Seed " + seed + ":\n" + String.join("\n", scenario.story), failure);
                }
            }
            assertThat(checked).as("records compared").isGreaterThan(20 * SEEDS);
        }
    }
}
