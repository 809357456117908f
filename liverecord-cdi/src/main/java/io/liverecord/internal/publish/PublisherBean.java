package io.liverecord.internal.publish;

import io.liverecord.LiveRecordPublisher;
import io.liverecord.internal.capture.CapturedModels;
import io.liverecord.internal.capture.Recorder;
import io.liverecord.internal.stream.Broadcasts;
import io.liverecord.internal.viewer.CurrentTenant;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Produces;

/** Gives the application its {@link LiveRecordPublisher}. */
@ApplicationScoped
public class PublisherBean {
    @Produces
    @ApplicationScoped
    LiveRecordPublisher publisher(
            CapturedModels captured, Recorder recorder, Broadcasts broadcasts, CurrentTenant tenant) {
        return new Publisher(captured, recorder, broadcasts, captured.models().tenants(), tenant::ofCaller);
    }
}
