package io.liverecord.internal.push;

import io.liverecord.spi.PushAdapter;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.control.ActivateRequestContext;

/** Gives each call of an adapter a request context. */
@ApplicationScoped
public class AdapterCalls {
    @ActivateRequestContext
    public void select(PushAdapter adapter, PushAdapter.Selection selection) throws Exception {
        adapter.select(selection);
    }

    @ActivateRequestContext
    public void push(PushAdapter adapter, String destination, String json) throws Exception {
        adapter.push(destination, json);
    }
}
