package io.liverecord.internal.reading;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.filter.FilterParser;
import io.liverecord.internal.filter.Sort;
import io.liverecord.internal.log.Snapshot;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.policy.Policies;
import io.liverecord.internal.query.Matcher;
import io.liverecord.internal.query.RecordReader;
import io.liverecord.internal.sync.Request;
import jakarta.json.JsonValue;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One snapshot as each audience may see it. Valid only while the snapshot is, and on its thread. */
public final class SnapshotView {
    private final Snapshot snapshot;
    private final Policies policies;
    private final FilterParser parser;
    private final RecordReader reader;
    private final Matcher matcher;
    private final Rows rows;
    private final Faults faults;
    private final Encoder encoder;
    private final SnapshotScopes scopes;
    private final PolicyEvaluator evaluator;

    /** @param recent null for a loader, which makes no patches */
    SnapshotView(SnapshotViews node, Snapshot snapshot, String secret, @Nullable RecentVersions recent) {
        this.snapshot = snapshot;
        this.policies = node.policies;
        this.parser = node.parser;
        this.reader = new RecordReader(
                snapshot.entityManager(), node.models, node.unreadable().damage());
        this.matcher = new Matcher(reader);
        this.rows = new Rows(snapshot, reader, node.models, node.sizes);
        this.faults = new Faults(snapshot, node.faultLog, reader.damage());
        this.encoder = new Encoder(secret, recent, faults);
        this.scopes = new SnapshotScopes(policies, parser, reader.lookups(), recent != null);
        this.evaluator = new PolicyEvaluator(policies, scopes, matcher, faults);
    }

    public Snapshot snapshot() {
        return snapshot;
    }

    public Rows rows() {
        return rows;
    }

    public SnapshotScopes scopes() {
        return scopes;
    }

    /** Has the next call of a policy throw instead. Any thread may call it. */
    public void cancel() {
        evaluator.cancel();
    }

    public AttributeSet visible(Row row, Audience audience) {
        return row.exists() ? evaluator.visible(row.subject(), audience) : AttributeSet.NONE;
    }

    /** For a row that exists. Unlike {@link #visible}, it lets the policy's failure through. */
    public boolean isInScope(Row row, Audience audience) {
        return evaluator.isInScope(row.subject(), audience);
    }

    /** Null when the row is gone or hidden. */
    public @Nullable View view(Row row, Audience audience) {
        AttributeSet visible = visible(row, audience);
        if (visible.isEmpty()) {
            return null;
        }
        View view = row.viewOf(visible);
        if (view == null) {
            row.subject().prefetchGroup.fetchCollections(reader);
            view = encoder.encode(row, visible);
            row.remember(view);
        }
        return view;
    }

    /** Asks the database, for all the rows at once, whatever the filter needs beyond their own attributes. */
    public void prepare(Filter filter, List<Row> candidates) {
        if (!filter.isAll()) {
            matcher.prepare(
                    filter,
                    candidates.stream().filter(Row::exists).map(Row::entity).toList());
        }
    }

    /** Whether the row could match for some viewer. */
    public boolean mayMatch(Filter filter, Row row) {
        return row.exists() && (filter.isAll() || matcher.mayMatch(filter, row.entity()));
    }

    /** Whether the audience may see a row that {@link #mayMatch}, and it matches on what they may see. */
    public boolean stillMatches(Filter filter, Row row, Audience audience) {
        AttributeSet visible = visible(row, audience);
        return !visible.isEmpty()
                && (filter.isAll()
                        || matcher.stillMatches(
                                filter,
                                row.entity(),
                                entity -> entity == row.entity()
                                        ? visible
                                        : evaluator.visible(rows.subjectOf(entity), audience)));
    }

    /** The root keys of the rows on the filter's paths. */
    public Set<Key> related(Filter filter, Row row) {
        return filter.paths().isEmpty() ? Set.of() : matcher.related(filter, row.entity());
    }

    /**
     * The client's conditions, its named scopes and the policy's scope.
     *
     * @throws Refusal also when the policy fails
     */
    public Selection select(Request request, Audience audience) {
        try {
            if (request.trusted() != null) {
                return new Selection(
                        request.trusted()
                                .and(scopes.resolve(request.model(), audience).filter()),
                        Sort.byId(request.model()));
            }
            Filter filter = parser.parse(request.model(), request.where(), audience.viewer());
            for (Map.Entry<String, List<JsonValue>> scope : request.scopes().entrySet()) {
                filter = filter.and(parser.trusted(
                        request.model(),
                        policies.namedScope(request.model(), scope.getKey(), scope.getValue(), audience.viewer())));
            }
            return new Selection(
                    filter.and(scopes.resolve(request.model(), audience).filter()),
                    parser.sort(request.model(), request.sort(), audience.viewer()));
        } catch (Refusal refusal) {
            throw refusal;
        } catch (Exception | AssertionError | LinkageError | StackOverflowError failure) {
            faults.inPolicy(request.model(), audience.viewer(), failure);
            throw Refusal.forbidden(
                    "The policy for " + request.model().name() + " failed. The server's log has the cause.");
        }
    }

    /** Whether every row that the database finds for this selection is a match that the audience may see. */
    public boolean scopeDecides(Selection selection, Audience audience) {
        try {
            return evaluator.scopeDecides(selection, audience);
        } catch (Exception | AssertionError | LinkageError | StackOverflowError failure) {
            faults.inPolicy(selection.filter().model(), audience.viewer(), failure);
            return false;
        }
    }

    /** Throws if what was hidden may have been hidden by a failing database. Call it before anything is sent. */
    public void verify() {
        faults.verifyAll();
    }
}
