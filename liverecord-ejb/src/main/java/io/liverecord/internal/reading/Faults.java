package io.liverecord.internal.reading;

import io.liverecord.Viewer;
import io.liverecord.internal.log.Snapshot;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.query.Damage;
import io.liverecord.internal.query.RowsFailure;
import jakarta.persistence.PersistenceException;
import java.util.HashSet;
import java.util.Set;

/**
 * The failures of the application's code in one snapshot. They hide what was asked for, unless the database was at
 * fault: then all that was read in it is void, or a lost connection would hide a record for good.
 */
final class Faults {
    private final Snapshot snapshot;
    private final FaultLog log;
    private final Damage damage;
    private final Set<Class<?>> harmless = new HashSet<>();

    Faults(Snapshot snapshot, FaultLog log, Damage damage) {
        this.damage = damage;
        this.snapshot = snapshot;
        this.log = log;
    }

    boolean isQuarantined(JudgedEntity subject, Viewer viewer) {
        return (log.hasQuarantine() && log.isQuarantined(rootKeyOf(subject), viewer))
                || (!damage.unjudgeable().isEmpty() && damage.isUnjudgeable(rootKeyOf(subject), viewer));
    }

    void inVerdict(JudgedEntity subject, Viewer viewer, Throwable failure) {
        if (!(failure instanceof RowsFailure) && LazyLoads.failedIn(failure)) {
            // The provider loads for many records at once, so the row at fault may be another record's.
            throw new RowsFailure(subject.model, subject.prefetchGroup.keys(), viewer, failure);
        }
        try {
            String record = subject.model.keyOf(subject.entity).toString();
            handle(
                    "The policy for " + subject.model.name() + " failed",
                    " on " + record + ", and so hides from " + viewer,
                    failure);
        } catch (RuntimeException doomed) {
            if (!(failure instanceof RowsFailure) && !snapshot.diagnose(failure).isPassing()) {
                log.quarantine(rootKeyOf(subject), viewer);
            }
            throw doomed;
        }
    }

    void inPolicy(Model model, Viewer viewer, Throwable failure) {
        handle("The policy for " + model.name() + " failed", ", and so hides from " + viewer, failure);
    }

    void inAttribute(Key key, Attribute attribute, Throwable failure) {
        String kind = key.model().name() + "." + attribute.name() + " cannot be written as JSON";
        handle(kind, ", and is left out of " + key, failure);
    }

    void verifyAll() {
        if (!harmless.isEmpty()) {
            snapshot.verify();
        }
    }

    /** The application is not blamed for an outage that voids the snapshot. */
    private void handle(String kind, String detail, Throwable failure) {
        Outages.rethrowIfCancelled(failure);
        if (failure instanceof RowsFailure ours) {
            throw ours;
        }
        try {
            verifyAfter(failure);
        } catch (RuntimeException doomed) {
            if (snapshot.diagnose(failure).isPassing()) {
                throw new PersistenceException(failure);
            }
            log.report(kind, detail, failure);
            throw doomed;
        }
        log.report(kind, detail, failure);
    }

    /** Asks the database once for each kind of plain exception, so that a broken policy costs no SQL per viewer. */
    private void verifyAfter(Throwable failure) {
        boolean plain =
                failure.getCause() == null && !failure.getClass().getName().startsWith("jakarta.");
        if (!plain || !harmless.contains(failure.getClass())) {
            snapshot.verify();
            harmless.add(failure.getClass());
        }
    }

    private static Key rootKeyOf(JudgedEntity subject) {
        return subject.model.root().keyOf(subject.entity);
    }
}
