package io.liverecord.internal.feed;

import io.liverecord.internal.deploy.Deployment;
import io.liverecord.internal.sync.LogSignals;
import io.liverecord.internal.sync.SyncEngine;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;

/** Wires model feeds to the container. */
@ApplicationScoped
public class FeedBeans {
    @Produces
    @Singleton
    Reports reports(Deployment deployment) {
        return new Reports(deployment.catalog());
    }

    @Produces
    @Singleton
    ModelFeeds feeds(SyncEngine engine, LogSignals signals, Deployment deployment) {
        return new ModelFeeds(engine, signals, deployment.settings(), System::nanoTime);
    }
}
