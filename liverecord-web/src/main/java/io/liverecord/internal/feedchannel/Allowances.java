package io.liverecord.internal.feedchannel;

import io.liverecord.internal.cable.CableConnection;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.deploy.Deployment;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;

/** The record allowance of each connection, which its model feeds and the gem's channels share. */
@ApplicationScoped
public class Allowances {
    private final Map<CableConnection, RecordAllowance> all = Collections.synchronizedMap(new WeakHashMap<>());

    @Inject
    private Deployment deployment;

    public RecordAllowance of(CableConnection connection) {
        int limit = deployment.settings().number(Setting.RECORDS_PER_SOCKET);
        return all.computeIfAbsent(connection, first -> new RecordAllowance(limit));
    }
}
