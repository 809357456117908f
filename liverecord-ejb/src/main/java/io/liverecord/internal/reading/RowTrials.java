package io.liverecord.internal.reading;

import io.liverecord.Viewer;
import io.liverecord.internal.log.LogStore;
import io.liverecord.internal.log.ReadFailure;
import io.liverecord.internal.log.Snapshot;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.policy.Policies;
import io.liverecord.internal.query.Damage;
import io.liverecord.internal.query.RecordReader;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows that fail by themselves, by reading halves of those that failed together. Each try has a snapshot of
 * its own, because a failure leaves the provider with half-built entities and a transaction that is marked for rollback.
 */
final class RowTrials {
    /** A row that time or the database did not allow a verdict on is in neither. */
    record Findings(List<Key> readable, Map<Key, Throwable> unreadable) {}

    /**
     * How the rows were being read when they failed.
     *
     * @param viewer for whom the policy is asked too, so that its lazy loads are part of the trial
     */
    record Conditions(@Nullable String tenant, @Nullable Viewer viewer) {}

    private final LogStore store;
    private final Policies policies;

    RowTrials(LogStore store, Policies policies) {
        this.store = store;
        this.policies = policies;
    }

    /**
     * @param deadline after this it stops, as soon as it has found one row
     */
    Findings sift(List<Key> keys, Conditions conditions, Damage damage, long deadline) {
        Findings findings = new Findings(new ArrayList<>(), new LinkedHashMap<>());
        if (!keys.isEmpty()) {
            sift(keys, conditions, damage, deadline, findings);
        }
        return findings;
    }

    /** @return whether to go on */
    private boolean sift(List<Key> keys, Conditions conditions, Damage damage, long deadline, Findings findings) {
        try {
            store.read(snapshot -> read(keys, conditions, damage.trying(keys), snapshot));
            findings.readable.addAll(keys);
        } catch (RuntimeException failure) {
            if (ReadFailure.kindOf(failure) != ReadFailure.Kind.DATA) {
                return false;
            } else if (keys.size() > 1) {
                int half = keys.size() / 2;
                return sift(keys.subList(0, half), conditions, damage, deadline, findings)
                        && sift(keys.subList(half, keys.size()), conditions, damage, deadline, findings);
            }
            findings.unreadable.put(keys.get(0), failure);
        }
        return findings.unreadable.isEmpty() || System.nanoTime() - deadline < 0;
    }

    private boolean read(List<Key> keys, Conditions conditions, Damage damage, Snapshot snapshot) {
        Viewer viewer = conditions.viewer;
        snapshot.switchTo(conditions.tenant);
        RecordReader reader = new RecordReader(snapshot.entityManager(), policies.models(), damage);
        keys.stream().collect(Collectors.groupingBy(Key::model)).forEach((model, ofModel) -> {
            Collection<Object> entities = reader.find(model, ofModel).values();
            reader.prefetchCollections(model, entities);
            for (Object entity : entities) {
                callGetters(entity);
                if (viewer != null) {
                    judge(entity, viewer);
                }
            }
        });
        return true;
    }

    /** Filters and sorts read columns through them. A getter that is no column only leaves its attribute out. */
    private void callGetters(Object entity) {
        Model model = policies.models().ofEntity(entity);
        for (Attribute attribute : model.attributes()) {
            if (attribute.kind() == Attribute.Kind.BASIC && !attribute.isTransient()) {
                var unused = attribute.read(entity);
            }
        }
    }

    /** Any other failure is the policy's own, and leaves a snapshot fit for use. */
    private void judge(Object entity, Viewer viewer) {
        try {
            var unused = policies.visible(entity, viewer);
        } catch (RuntimeException | AssertionError | LinkageError | StackOverflowError failure) {
            if (LazyLoads.failedIn(failure)) {
                throw new IllegalStateException("The policy needs a row that cannot be read.", failure);
            }
        }
    }
}
