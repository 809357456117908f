package io.liverecord.internal.stream;

import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.capture.Journal;
import io.liverecord.internal.capture.Note;
import io.liverecord.internal.deploy.Deployment;
import io.liverecord.internal.viewer.CurrentTenant;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;

/** Writes broadcasts to the log, which is what makes them commit with their transaction and reach every node. */
@ApplicationScoped
public class Broadcasts {
    @Inject
    private Deployment deployment;

    @Inject
    private Journal journal;

    @Inject
    private CurrentTenant tenant;

    private MessageJson json;

    @PostConstruct
    void start() {
        json = new MessageJson(deployment.settings());
    }

    @PreDestroy
    void stop() {
        json.close();
    }

    public MessageJson json() {
        return json;
    }

    public void broadcast(String stream, Object message) {
        add(StreamNames.named(stream), message);
    }

    public void broadcastTo(Class<?> channel, Object entity, Object message) {
        add(StreamNames.of(StreamNames.channelName(channel), entity, deployment.catalog(), tenant::get), message);
    }

    private void add(String stream, Object message) {
        journal.add(new Note(EntryKind.BROADCAST, stream, null, null, json.write(message)));
    }
}
