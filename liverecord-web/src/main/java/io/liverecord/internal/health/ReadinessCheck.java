package io.liverecord.internal.health;

import io.liverecord.internal.deploy.Deployment;
import io.liverecord.internal.dispatch.RunningEngine;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Objects;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** On a server without MicroProfile Health this class does not load, and beans.xml has CDI pass over it. Nothing may refer to it. */
@Readiness
@ApplicationScoped
public class ReadinessCheck implements HealthCheck {
    @Inject
    private RunningEngine engine;

    @Inject
    private Deployment deployment;

    @Override
    public HealthCheckResponse call() {
        Condition condition = Condition.of(engine.status(), engine.isAlive(), deployment.settings());
        return HealthCheckResponse.named("liverecord")
                .status(condition.isReady())
                .withData("database", condition.database())
                .withData("dispatcher", condition.dispatcher())
                .withData("behind", Objects.requireNonNullElse(condition.stall(), "no"))
                .withData("lagMillis", condition.lag().toMillis())
                .build();
    }
}
