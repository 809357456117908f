package io.liverecord.internal.publish;

import io.liverecord.LiveRecordPublisher;
import io.liverecord.internal.capture.CapturedModels;
import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.capture.FeedBatch;
import io.liverecord.internal.capture.Note;
import io.liverecord.internal.capture.Recorder;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.stream.Broadcasts;
import io.liverecord.internal.tenant.Tenants;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Checks what the application reports, and notes it. */
public final class Publisher implements LiveRecordPublisher {
    private final CapturedModels captured;
    private final Recorder recorder;
    private final Broadcasts broadcasts;
    private final Tenants tenants;
    private final Supplier<@Nullable String> tenantOfCaller;

    public Publisher(
            CapturedModels captured,
            Recorder recorder,
            Broadcasts broadcasts,
            Tenants tenants,
            Supplier<@Nullable String> tenantOfCaller) {
        this.tenants = tenants;
        this.tenantOfCaller = tenantOfCaller;
        this.captured = captured;
        this.recorder = recorder;
        this.broadcasts = broadcasts;
    }

    @Override
    public void changed(Class<?> type, Collection<?> ids) {
        Model model = captured.require(given(type, "model"));
        List<Key> keys = new ArrayList<>();
        for (Object id : given(ids, "collection of ids")) {
            keys.add(key(model, given(id, "id")));
        }
        recorder.changed(model, keys);
    }

    @Override
    public void changed(Class<?> type) {
        recorder.changed(captured.require(given(type, "model")));
    }

    @Override
    public void reauthorize(String viewerName) {
        reauthorize(viewerName, tenantOfCaller.get());
    }

    @Override
    public void reauthorize(String viewerName, @Nullable String tenant) {
        revoke(EntryKind.REAUTHORIZE, viewerName, tenant);
    }

    @Override
    public void disconnect(String viewerName) {
        disconnect(viewerName, tenantOfCaller.get());
    }

    @Override
    public void disconnect(String viewerName, @Nullable String tenant) {
        revoke(EntryKind.DISCONNECT, viewerName, tenant);
    }

    @Override
    public void broadcast(String stream, Object message) {
        broadcasts.broadcast(given(stream, "stream"), message);
    }

    @Override
    public void broadcastTo(Class<?> channel, Object entity, Object message) {
        broadcasts.broadcastTo(given(channel, "channel"), given(entity, "entity"), message);
    }

    @Override
    public void batch(Runnable work) {
        try (FeedBatch unused = FeedBatch.open(recorder::addApart)) {
            given(work, "work").run();
        }
    }

    private void revoke(EntryKind kind, String viewerName, @Nullable String tenant) {
        String ofTenant = tenant == null ? null : tenants.canonical(tenant);
        recorder.add(new Note(kind, given(viewerName, "viewer's name"), ofTenant, null, null));
    }

    private static Key key(Model model, Object id) {
        try {
            return model.key(id);
        } catch (RuntimeException unusable) {
            throw new IllegalArgumentException(
                    "This " + id.getClass().getName() + " is not an id of " + model.entityName()
                            + ". Give ids as EntityManager.find takes them.",
                    unusable);
        }
    }

    private static <T> T given(@Nullable T argument, String what) {
        if (argument == null) {
            throw new IllegalArgumentException("The " + what + " must not be null.");
        }
        return argument;
    }
}
