package io.liverecord.internal.syncchannel;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.cable.CableChannel;
import io.liverecord.internal.cable.CableConnection;
import io.liverecord.internal.cable.CableSubscription;
import io.liverecord.internal.deploy.Deployment;
import io.liverecord.internal.sync.SyncEngine;
import io.liverecord.internal.write.Collation;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.json.JsonObject;
import java.util.concurrent.atomic.LongAdder;

/** The one channel that carries all of a client's records and queries. */
@ApplicationScoped
public class SyncChannel implements CableChannel {
    static final String NAME = "LiveRecord::SyncChannel";

    private final LongAdder refusals = new LongAdder();
    private final MessageTexts texts = new MessageTexts();
    private final BehindNotices notices = new BehindNotices();

    @Inject
    private SyncEngine engine;

    @Inject
    private Deployment deployment;

    @Inject
    private Collation collation;

    /** How many requests and follows have been refused so far. */
    public long refusals() {
        return refusals.sum();
    }

    public BehindNotices notices() {
        return notices;
    }

    @Override
    public boolean serves(String channelName) {
        return channelName.equals(NAME);
    }

    @Override
    public CableSubscription subscribe(CableConnection connection, String identifier, JsonObject params) {
        // A fixed identifier also keeps a socket to one session, and so within the limits of one.
        if (!identifier.equals(SyncSubscription.IDENTIFIER)) {
            throw Refusal.badRequest("This server speaks version 1 of the sync channel. Subscribe with exactly "
                    + SyncSubscription.IDENTIFIER + ", or upgrade the server.");
        }
        CableSubscription sync = new SyncSubscription(engine, deployment.catalog(), connection, refusals, texts);
        return new Introduction(sync, connection, deployment.catalog().policies(), collation::isLinguistic, notices);
    }
}
