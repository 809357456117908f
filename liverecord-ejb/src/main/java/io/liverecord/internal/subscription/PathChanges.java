package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Rows;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds the records that a change to a related row may move into or out of a filter. One query per distinct path. */
final class PathChanges {
    private record Question(Model root, List<Association> path, Set<Key> targets) {}

    private final Map<Question, Set<Key>> answers = new HashMap<>();
    private final Rows rows;
    private final int limit;

    PathChanges(Rows rows, int limit) {
        this.rows = rows;
        this.limit = limit;
    }

    /** Adds them to the changes, or marks their model as rewritten when they are too many. */
    void extend(ChangedRecords changes, Collection<? extends FilterGroup> groups) {
        List<Key> affected = new ArrayList<>();
        Map<Question, Set<Key>> asked = new HashMap<>();
        Map<Model, Set<Key>> targetsByModel = new HashMap<>();
        for (FilterGroup group : groups) {
            for (List<Association> path : group.filter.paths()) {
                Association last = path.get(path.size() - 1);
                Map<Key, ChangeCause> changed = changes.of(last.target());
                if (changed.isEmpty()) {
                    continue;
                }
                changed.keySet().forEach(key -> affected.addAll(group.related.sourcesOf(key)));
                Set<Key> targets = targetsByModel.computeIfAbsent(last.target(), target -> keysOf(target, changed));
                asked.computeIfAbsent(new Question(group.filter.model(), path, targets), this::answer);
                if (!last.isOwner()
                        && group.filter.matchesOnAbsence()
                        && changed.values().stream().anyMatch(ChangeCause::mayHaveUnlinked)) {
                    // A record that was no candidate may have lost the row that kept it out, and nothing says which.
                    changes.invalidateVerdicts(group.filter.model());
                }
            }
        }
        asked.forEach((question, reached) -> {
            if (reached.size() > limit) {
                changes.rewrite(question.root);
            } else {
                affected.addAll(reached);
            }
        });
        affected.forEach(key -> changes.add(key, ChangeCause.RELATED));
    }

    private Set<Key> answer(Question asked) {
        return answers.computeIfAbsent(
                asked, question -> rows.reaching(question.root, question.path, question.targets, limit + 1));
    }

    private static Set<Key> keysOf(Model model, Map<Key, ChangeCause> changed) {
        return changed.keySet().stream().map(key -> key.as(model)).collect(Collectors.toSet());
    }
}
