package io.liverecord.internal.operations;

import io.liverecord.internal.cable.Counters;
import io.liverecord.internal.dispatch.RunningEngine;
import io.liverecord.internal.syncchannel.SyncChannel;
import io.liverecord.internal.web.CableHost;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;

/** Gathers the figures from the engine and the transports. */
@ApplicationScoped
public class Metrics implements MetricsMXBean {
    @Inject
    private RunningEngine engine;

    @Inject
    private CableHost host;

    @Inject
    private SyncChannel syncChannel;

    @Override
    public long getSockets() {
        return counters().connections();
    }

    /** The sync channel's own subscription is no query or feed, so each session's is left out. */
    @Override
    public long getSubscriptions() {
        return engine.status().subscriptions()
                + Math.max(0, counters().subscriptions() - engine.status().sessions());
    }

    @Override
    public long getLoads() {
        return engine.status().loads();
    }

    @Override
    public long getLagMillis() {
        return engine.status().lag().toMillis();
    }

    @Override
    public long getQueuedBytes() {
        return counters().queuedBytes();
    }

    @Override
    public long getDrops() {
        return counters().drops();
    }

    @Override
    public long getRefusals() {
        return counters().refusals() + syncChannel.refusals();
    }

    private Counters counters() {
        return host.cable().counters();
    }
}
