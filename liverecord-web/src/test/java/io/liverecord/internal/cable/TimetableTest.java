package io.liverecord.internal.cable;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Each subject is the interval at which it wants a visit. */
class TimetableTest {
    private final Timetable<Integer> timetable = new Timetable<>();

    @Test
    void aTickVisitsOnlyWhatIsDueAndEachOnce() {
        List.of(30, 0, 10).forEach(timetable::add);
        assertThat(visitedAt(-5)).containsExactly(30, 0, 10);
        assertThat(visitedAt(4)).containsExactly(0);
        assertThat(visitedAt(5)).containsExactly(0, 10);
        assertThat(visitedAt(1000)).containsExactly(0, 10, 30);
    }

    @Test
    void aCancelledEntryIsNotVisited() {
        timetable.add(1).cancel();
        Timetable.Entry<Integer> entry = timetable.add(2);
        assertThat(visitedAt(0)).containsExactly(2);
        entry.cancel();
        assertThat(visitedAt(10)).isEmpty();
    }

    @Test
    void aVisitThatFailsLosesNobody() {
        List.of(10, 20).forEach(timetable::add);
        assertThatIllegalStateException()
                .isThrownBy(() -> timetable.tick(0, interval -> {
                    throw new IllegalStateException();
                }));
        assertThat(visitedAt(1)).containsExactly(20, 10);
    }

    private List<Integer> visitedAt(long now) {
        List<Integer> visited = new ArrayList<>();
        timetable.tick(now, interval -> {
            visited.add(interval);
            return now + interval;
        });
        return visited;
    }
}
