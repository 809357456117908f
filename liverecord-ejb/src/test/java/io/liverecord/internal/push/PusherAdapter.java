package io.liverecord.internal.push;

import com.pusher.rest.Pusher;
import com.pusher.rest.data.Result;
import io.liverecord.spi.PushAdapter;
import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import java.io.IOException;

/** The manual's example. */
@Dependent
public class PusherAdapter implements PushAdapter {
    private final Pusher pusher;

    @Inject
    public PusherAdapter(Pusher pusher) {
        this.pusher = pusher;
        pusher.setDataMarshaller(Object::toString); // Messages are JSON already.
    }

    @Override
    public void select(Selection selection) {
        selection.streamFrom("cards", "cards");
        selection.as("office", "admin").streamFrom("cards", "private-cards");
    }

    @Override
    public void push(String destination, String json) throws IOException {
        Result result = pusher.trigger(destination, "message", json);
        if (result.getStatus() != Result.Status.SUCCESS) {
            throw new IOException("Pusher answered " + result.getStatus());
        }
    }
}
