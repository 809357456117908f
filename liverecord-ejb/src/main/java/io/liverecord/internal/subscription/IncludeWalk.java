package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Association;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.SnapshotView;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Brings the includes of many queries up to date, level by level, with one query per association and level. */
public final class IncludeWalk {
    /**
     * @param window how the query's own records changed
     * @param listener hears how each branch changed
     */
    public record Start(
            Includes includes, Audience audience, Delta window, ChangedRows changed, Consumer<Delta> listener) {}

    private record Visit(Start start, IncludeBranch branch, Delta above) {}

    private IncludeWalk() {}

    public static void walk(List<Start> starts, SnapshotView view) {
        List<Visit> level = new ArrayList<>();
        for (Start start : starts) {
            start.includes.top.forEach(branch -> level.add(new Visit(start, branch, start.window)));
        }
        for (List<Visit> visits = level; !visits.isEmpty(); ) {
            prefetch(visits, view);
            visits = visit(visits, view);
        }
    }

    private static void prefetch(List<Visit> visits, SnapshotView view) {
        Map<Association, Set<Row>> wanted = new HashMap<>();
        for (Visit visit : visits) {
            visit.branch.want(
                    visit.above,
                    visit.start.changed,
                    (association, row) -> wanted.computeIfAbsent(association, none -> new LinkedHashSet<>())
                            .add(row));
        }
        wanted.forEach(view.rows()::prefetch);
    }

    private static List<Visit> visit(List<Visit> visits, SnapshotView view) {
        List<Visit> below = new ArrayList<>();
        for (Visit visit : visits) {
            Start start = visit.start;
            Delta delta = visit.branch.update(visit.above, start.changed, start.audience, view);
            start.listener.accept(delta);
            visit.branch.children.forEach(child -> below.add(new Visit(start, child, delta)));
        }
        return below;
    }
}
