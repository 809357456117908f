package io.liverecord.internal.orm.eclipselink;

import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.query.FetchRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.Collectors;

/**
 * How a query for one model avoids a query per row on EclipseLink. A batch hint loads nothing until a record needs it,
 * but each costs a prepared query, so only the likeliest paths get one: eager ones, then what a policy tends to read.
 *
 * @param batched paths for {@code eclipselink.batch}, each with a leading dot
 * @param joined the model's one-to-ones that are eager in both directions, which only a fetch join can load in bulk
 * @param preloaded eager paths to models with such a one-to-one, longest first
 */
record EclipseLinkHints(List<String> batched, List<Attribute> joined, List<List<Association>> preloaded) {
    private static final int MOST_PATHS = 32;
    private static final int EAGER_STEP = 1;
    private static final int LAZY_TO_ONE_STEP = 2;
    private static final int LAZY_COLLECTION_STEP = 3;
    private static final int FARTHEST = 7;
    private static final int LONGEST_PRELOAD = 3;

    private record Reached(List<Association> path, Attribute attribute, int distance) {}

    static EclipseLinkHints of(Model root) {
        EclipseLinkHints hints = new EclipseLinkHints(new ArrayList<>(), eagerPairs(root), new ArrayList<>());
        Queue<Reached> open = new PriorityQueue<>(Comparator.comparingInt(Reached::distance));
        expand(List.of(), root, 0, open);
        for (Reached next = open.poll(); next != null; next = open.poll()) {
            if (next.path().isEmpty()
                    ? !hints.joined.contains(next.attribute())
                    : hints.batched.size() < MOST_PATHS && isSafe(root, next)) {
                hints.add(root, next, open);
            }
        }
        hints.preloaded.sort(Comparator.comparingInt(path -> -path.size()));
        return hints;
    }

    private void add(Model root, Reached reached, Queue<Reached> open) {
        Attribute attribute = reached.attribute();
        batched.add(reached.path().stream()
                        .map(step -> "." + step.attribute().path())
                        .collect(Collectors.joining())
                + "." + attribute.path());
        Association step = attribute.association();
        // A hint may end at a subclass's attribute, but not pass through it.
        if (step != null && end(root, reached.path()).attributes().contains(attribute.top())) {
            List<Association> path = new ArrayList<>(reached.path());
            path.add(step);
            if (path.size() <= LONGEST_PRELOAD
                    && path.stream().allMatch(each -> isInline(each.attribute()))
                    && !eagerPairs(step.target()).isEmpty()) {
                preloaded.add(path);
            }
            expand(path, step.target(), reached.distance(), open);
        }
    }

    private static void expand(List<Association> path, Model model, int distance, Queue<Reached> open) {
        Association by = path.isEmpty() ? null : path.get(path.size() - 1);
        for (Attribute attribute : FetchRules.attributes(model)) {
            Association next = attribute.association();
            int cost = attribute.kind() == Attribute.Kind.TO_ONE ? LAZY_TO_ONE_STEP : LAZY_COLLECTION_STEP;
            int total = distance + (isInline(attribute) || FetchRules.isEager(attribute) ? EAGER_STEP : cost);
            if (total <= FARTHEST && (next == null || !FetchRules.leadsBack(by, next))) {
                open.add(new Reached(path, attribute, total));
            }
        }
    }

    /**
     * A batch files each object under a key that it reads from the object. EclipseLink 4.0 does so even while the
     * object is half built, finds no key if that lies in an association, and leaves the attribute null.
     */
    private static boolean isSafe(Model root, Reached reached) {
        Association next = reached.attribute().association();
        if (next == null || !isInline(next.attribute()) || !isKeyedByAssociation(next)) {
            return true;
        }
        List<Association> path = reached.path();
        for (int length = path.size(); length >= 0; length--) {
            if (end(root, path.subList(0, length)).root().equals(next.target().root())) {
                return false;
            } else if (length > 0 && !isInline(path.get(length - 1).attribute())) {
                break;
            }
        }
        return true;
    }

    private static List<Attribute> eagerPairs(Model model) {
        return model.attributes().stream()
                .filter(attribute -> {
                    Association association = attribute.association();
                    return association != null
                            && !association.isOwner()
                            && isInline(attribute)
                            && isInline(association.owningAttribute());
                })
                .toList();
    }

    private static Model end(Model root, List<Association> path) {
        return path.isEmpty() ? root : path.get(path.size() - 1).target();
    }

    private static boolean isKeyedByAssociation(Association toOne) {
        return !toOne.isOwner()
                || toOne.target().idColumns().stream()
                        .anyMatch(column -> column.steps().stream().anyMatch(step -> step.association() != null));
    }

    /** Loaded in the middle of building its holder: a to-one that is eager, or whose class is not woven. */
    private static boolean isInline(Attribute attribute) {
        String holder = "_persistence_get_" + attribute.name() + "_vh";
        return attribute.kind() == Attribute.Kind.TO_ONE
                && Arrays.stream(attribute.property().owner().getMethods())
                        .noneMatch(method -> method.getName().equals(holder));
    }
}
