package io.liverecord.internal.gem;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.cable.CableChannel;
import io.liverecord.internal.cable.CableConnection;
import io.liverecord.internal.cable.CableSubscription;
import io.liverecord.internal.deploy.Deployment;
import io.liverecord.internal.feedchannel.Allowances;
import io.liverecord.internal.log.LogStore;
import io.liverecord.internal.sync.SyncEngine;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.json.JsonObject;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;

/** Joins the gem's channels to the cable. */
@ApplicationScoped
public class GemChannels implements CableChannel {
    private final Map<CableConnection, GemClient> clients = Collections.synchronizedMap(new WeakHashMap<>());

    @Inject
    private SyncEngine engine;

    @Inject
    private Deployment deployment;

    @Inject
    private LogStore log;

    @Inject
    private Allowances allowances;

    @Override
    public boolean serves(String channelName) {
        return GemProtocol.CHANNELS.contains(channelName);
    }

    @Override
    public CableSubscription subscribe(CableConnection connection, String identifier, JsonObject params) {
        GemClient client = clients.computeIfAbsent(connection, first -> new GemClient(allowances.of(first)));
        return new GemProtocol(engine, deployment.catalog(), log).subscribe(connection, client, identifier, params);
    }

    @Override
    public Refusal reword(Refusal refusal) {
        return GemProtocol.reword(refusal);
    }
}
