package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.query.Matcher;
import io.liverecord.internal.reading.Rows;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the records that a change to a related row may move into or out of a filter. One query per distinct path. */
final class PathChanges {
    /** Up to this many records are looked at without first asking whether any filter cares. */
    private static final int FEW = 200;

    private record Question(Model root, List<Association> path, Set<Key> targets) {}

    /** What changed at the end of one path, for all the filters that have it. */
    private record Answer(Question question, @Nullable Set<Key> reached, boolean mayHaveUnlinked) {}

    private final Map<Question, Optional<Set<Key>>> reached = new HashMap<>();
    private final Map<Question, AffectedRecords> described = new HashMap<>();
    private final Rows rows;
    private final int limit;

    PathChanges(Rows rows, int limit) {
        this.rows = rows;
        this.limit = limit;
    }

    /** Adds them to the changes. @return the groups for which they are too many, or cannot be found */
    Set<FilterGroup> extend(ChangedRecords changes, Collection<? extends FilterGroup> groups) {
        Set<FilterGroup> untraced = new LinkedHashSet<>();
        Set<Key> affected = new LinkedHashSet<>();
        Map<List<Object>, Answer> answers = new HashMap<>();
        Set<Answer> needed = Collections.newSetFromMap(new IdentityHashMap<>());
        for (FilterGroup group : groups) {
            Model model = group.filter.model();
            Set<Key> related = new HashSet<>();
            for (List<Association> path : group.filter.paths()) {
                Map<Key, ChangeCause> changed = changes.of(endOf(path).target());
                if (changed.isEmpty()) {
                    continue;
                }
                changed.keySet().forEach(key -> related.addAll(group.related.sourcesOf(key)));
                Answer answer = answers.computeIfAbsent(List.of(model, path), none -> ask(model, path, changed));
                if (isUntraceable(group.filter, answer)) {
                    untraced.add(group);
                } else if (answer.reached != null
                        && !needed.contains(answer)
                        && (answer.reached.size() <= FEW || mayGainMatches(group.filter, answer.question))) {
                    needed.add(answer);
                    affected.addAll(answer.reached);
                }
            }
            if (related.size() > limit) {
                untraced.add(group);
            } else {
                affected.addAll(related);
            }
        }
        affected.forEach(key -> changes.add(key, ChangeCause.RELATED));
        return untraced;
    }

    /** Whether the changes can have given this filter new matches that cannot be listed. */
    boolean isUntraceable(Filter filter, ChangedRecords changes) {
        return filter.paths().stream().anyMatch(path -> {
            Map<Key, ChangeCause> changed = changes.of(endOf(path).target());
            return !changed.isEmpty() && isUntraceable(filter, ask(filter.model(), path, changed));
        });
    }

    private boolean isUntraceable(Filter filter, Answer answer) {
        // A record that was no candidate may have lost the row that kept it out, and nothing says which record.
        return (answer.mayHaveUnlinked && filter.matchesOnAbsence())
                || (answer.reached == null && mayGainMatches(filter, answer.question));
    }

    /** A record can start to match only through a changed row that satisfies the filter's conditions on it. */
    private boolean mayGainMatches(Filter filter, Question question) {
        List<Association> path = question.path;
        AffectedRecords records = described.computeIfAbsent(
                question, asked -> AffectedRecords.leadingTo(asked.root, path, asked.targets, rows));
        if (!records.mayMatch(filter, rows, key -> false)) {
            return false;
        } else if (question.targets.size() > FEW) {
            return true;
        }
        rows.load(question.targets);
        return filter.clauses().stream()
                .filter(clause ->
                        clause.joins().stream().anyMatch(join -> join.path().equals(path)))
                .anyMatch(clause -> question.targets.stream()
                        .map(rows::get)
                        .anyMatch(
                                row -> row.exists() && Matcher.mayHoldThrough(clause, path, row.key(), row.entity())));
    }

    private Answer ask(Model model, List<Association> path, Map<Key, ChangeCause> changed) {
        Association last = endOf(path);
        Set<Key> targets =
                changed.keySet().stream().map(key -> key.as(last.target())).collect(Collectors.toSet());
        Question question = new Question(model, path, targets);
        Optional<Set<Key>> keys = reached.computeIfAbsent(
                question, asked -> Optional.ofNullable(rows.reaching(model, path, targets, limit)));
        return new Answer(
                question,
                keys.orElse(null),
                !last.isOwner() && changed.values().stream().anyMatch(ChangeCause::mayHaveUnlinked));
    }

    private static Association endOf(List<Association> path) {
        return path.get(path.size() - 1);
    }
}
