package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Selection;
import io.liverecord.internal.sync.Opening;
import io.liverecord.internal.sync.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** What a load finds for one subscription. A loader fills it, and then hands it to the dispatcher. */
public final class LoadResult {
    private final Opening opening;
    private final Selection selection;
    private final boolean scopeDecides;
    private final Includes includes;
    private final List<Key> keys = new ArrayList<>();
    private final CandidateScan scan = new CandidateScan();
    private RowDemand demand;
    private long workNanos;

    /**
     * @param scopeDecides whether the viewer sees every row that the database finds, so that none needs a verdict
     * @throws io.liverecord.internal.Refusal for an unknown include
     */
    public LoadResult(Opening opening, Selection selection, boolean scopeDecides, RowDemand demand) {
        this.opening = opening;
        this.selection = selection;
        this.scopeDecides = scopeDecides;
        this.demand = demand;
        this.includes =
                new Includes(opening.request().model(), opening.request().include());
    }

    public Opening opening() {
        return opening;
    }

    public boolean isQuery() {
        return opening.request().kind() == Request.Kind.QUERY;
    }

    public Selection selection() {
        return selection;
    }

    public boolean scopeDecides() {
        return scopeDecides;
    }

    public Includes includes() {
        return includes;
    }

    /** The records that were staged: a query's window, or the matches of a {@code subscribe} or {@code autoload}. */
    public List<Key> keys() {
        return keys;
    }

    public CandidateScan scan() {
        return scan;
    }

    public RowDemand demand() {
        return demand;
    }

    /** Settles for a smaller count than the client asked for. */
    public void lowerDemand(RowDemand lower) {
        demand = lower;
    }

    /** The time that loaders have worked on it. Waiting for a loader or for the client does not count. */
    public long workNanos() {
        return workNanos;
    }

    public void addWork(long nanos) {
        workNanos += nanos;
    }

    /** The root models whose changes can alter its records or their includes. */
    public Set<Model> rootModels() {
        Set<Model> roots = selection.rootModels();
        roots.addAll(includes.rootModels());
        return roots;
    }
}
