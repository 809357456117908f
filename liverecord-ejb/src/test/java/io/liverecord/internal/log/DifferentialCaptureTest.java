package io.liverecord.internal.log;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.capture.Note;
import io.liverecord.internal.log.Mappings.Family;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.testing.Dbms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Writes to every family of {@link Mappings} in every {@link Way}. After each write, the records that a fresh read of
 * the database shows changed must be in the log, unless a warning at deployment names the attribute or its entity.
 * {@code -Dcapture.seed} and {@code -Dcapture.rounds} give other and longer runs.
 */
@Tag(Dbms.CONTRACT)
class DifferentialCaptureTest {
    private static final long SEED = Long.getLong("capture.seed", 1);
    private static final int ROUNDS = Integer.getInteger("capture.rounds", 2);
    private static final List<Way> BUILDING =
            List.of(Way.PERSIST, Way.PERSIST, Way.PERSIST, Way.EDIT, Way.EDIT, Way.EDIT);

    private static final Set<Way> MAKING = Set.of(Way.PERSIST, Way.STATELESS_INSERT, Way.STATELESS_UPSERT_NEW);

    /** What the deployment warns of, and so all that may be missed. */
    private static final Set<String> WARNED = Set.of("Shelf.novels", "Poll.votes", "Staff", "StaffCard");

    private record Cell(Model root, String key, String attribute) {
        String record() {
            return root.entityName() + " " + key;
        }
    }

    private final Set<String> faults = new TreeSet<>();
    private final Set<Way> effective = EnumSet.noneOf(Way.class);

    static Stream<Stack> stacks() {
        return Stack.selected().filter(stack -> stack.name().matches(System.getProperty("capture.stacks", ".*")));
    }

    @ParameterizedTest
    @MethodSource("stacks")
    void theLogNamesEveryRecordThatChanged(Stack stack) {
        List<Way> ways = Arrays.stream(Way.values())
                .filter(way -> stack.isHibernate() || !way.needsHibernate())
                .toList();
        TestLog.Builder unit = Mappings.on(stack);
        if (stack.isPostgres()) {
            // Batches delay statements, so one database runs with them and the other without.
            unit.property("hibernate.jdbc.batch_size", "20").property("eclipselink.jdbc.batch-writing", "JDBC");
        }
        try (TestLog log = unit.open()) {
            Mappings.of(stack).forEach(family -> run(log, family, ways));
            assertThat(log.warnings())
                    .extracting(warning -> warning.substring(0, warning.indexOf(' ')))
                    .containsExactlyInAnyOrderElementsOf(WARNED.stream()
                            .filter(name -> stack.isHibernate() || !name.equals("Poll.votes"))
                            .toList());
        }
        assertThat(String.join("\n", faults)).as("with seed " + SEED).isEmpty();
        assertThat(effective).as("the ways that changed something").containsAll(ways);
    }

    private void run(TestLog log, Family family, List<Way> ways) {
        List<Model> models =
                family.classes().stream().map(log.catalog().models()::of).toList();
        long seed = SEED * 31 + family.title().hashCode();
        RandomWrites writes = new RandomWrites(seed, models);
        List<Way> steps = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            List<Way> mixed = new ArrayList<>(ways);
            mixed.addAll(BUILDING);
            mixed.addAll(List.of(Way.REMOVE, Way.REMOVE));
            Collections.shuffle(mixed, new Random(seed + round));
            steps.addAll(BUILDING);
            steps.addAll(mixed);
        }
        int changingSteps = 0;
        Map<Cell, String> before = read(log, models);
        for (Way way : steps) {
            log.write(manager -> new Jdbc(manager).update("DELETE FROM live_record_update"));
            String where = family.title() + ", " + way + ": ";
            boolean succeeded = attempt(log, writes, way, where);
            Map<Cell, String> after = read(log, models);
            // Only a write that names no ids, or fails halfway without a transaction, may report a whole model.
            boolean mayBeWhole = way.isBulk() || !succeeded || family.title().matches(".*(database|soft).*");
            compare(log, before, after, way, where, mayBeWhole);
            if (!before.equals(after)) {
                effective.add(way);
                changingSteps++;
            }
            before = after;
        }
        assertThat(changingSteps).as(family.title()).isGreaterThan(steps.size() / 4);
    }

    /** A random write may break a constraint or a rule of JPA, but it must never fail in the library. */
    private boolean attempt(TestLog log, RandomWrites writes, Way way, String where) {
        try {
            way.write(log, writes);
            return true;
        } catch (RuntimeException failure) {
            for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
                Arrays.stream(cause.getStackTrace())
                        .map(StackTraceElement::getClassName)
                        .filter(name -> name.startsWith("io.liverecord.internal.capture."))
                        .findFirst()
                        .filter(name -> !name.endsWith(".Interception"))
                        .ifPresent(name -> faults.add(where + name + " threw " + failure));
            }
            return false;
        }
    }

    private void compare(
            TestLog log, Map<Cell, String> before, Map<Cell, String> after, Way way, String where, boolean mayBeWhole) {
        Set<String> existed = before.keySet().stream().map(Cell::record).collect(Collectors.toSet());
        Set<String> logged = new HashSet<>();
        for (LogEntry entry : log.store().read(snapshot -> snapshot.entriesAfter(0, 10_000))) {
            Note note = entry.note();
            logged.add(note.subject() + " " + note.key());
            if (note.kind() == EntryKind.UPDATE
                    && MAKING.contains(way)
                    && !existed.contains(note.subject() + " " + note.key())
                    && after.keySet().stream()
                            .anyMatch(cell -> cell.record().equals(note.subject() + " " + note.key()))) {
                faults.add(where + "a new " + note.subject() + " was reported as updated");
            }
            if (note.kind() == EntryKind.MODEL && !mayBeWhole) {
                faults.add(where + "all of " + note.subject() + " was reported");
            }
        }
        Set<Cell> cells = new HashSet<>(before.keySet());
        cells.addAll(after.keySet());
        for (Cell cell : cells) {
            String entity = cell.root().entityName();
            if (!Objects.equals(before.get(cell), after.get(cell))
                    && !logged.contains(cell.record())
                    && !logged.contains(entity + " null")
                    && !WARNED.contains(entity)
                    && !WARNED.contains(entity + "." + cell.attribute())) {
                boolean stays = before.containsKey(cell) && after.containsKey(cell);
                faults.add(where + "missed " + entity + (stays ? "." + cell.attribute() : ""));
            }
        }
    }

    private static Map<Cell, String> read(TestLog log, List<Model> models) {
        return log.store().read(snapshot -> {
            Map<Cell, String> cells = new HashMap<>();
            for (Model root : models) {
                if (root.isLive() && root.parent() == null) {
                    String all = "SELECT e FROM " + root.entityName() + " e";
                    for (Object entity :
                            snapshot.entityManager().createQuery(all).getResultList()) {
                        for (Attribute attribute :
                                log.catalog().models().ofEntity(entity).attributes()) {
                            if (attribute.travels()) {
                                cells.put(
                                        new Cell(root, root.keyOf(entity).text(), attribute.name()),
                                        attribute.json(entity));
                            }
                        }
                    }
                }
            }
            return cells;
        });
    }
}
