package io.liverecord.it.app.transport;

import io.liverecord.internal.cable.Counters;
import io.liverecord.internal.channel.ApplicationChannels;
import io.liverecord.internal.web.CableHost;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Map;

@RequestScoped
@Path("wire")
@Produces(MediaType.APPLICATION_JSON)
public class WireProbes {
    @Inject
    private CableHost host;

    @Inject
    private ApplicationChannels channels;

    @Inject
    private HttpServletRequest request;

    @GET
    @Path("counters")
    public Map<String, Object> counters() {
        Counters counters = host.cable().counters();
        boolean empty = host.cable().isEmpty()
                && host.polls().isEmpty()
                && channels.streams().names().isEmpty();
        return Map.of(
                "connections",
                counters.connections(),
                "subscriptions",
                counters.subscriptions(),
                "queued",
                counters.queuedBytes(),
                "drops",
                counters.drops(),
                "floods",
                WireProbeChannel.FLOODS.get(),
                "empty",
                empty);
    }

    /** Of every application in this JVM. */
    @GET
    @Path("threads")
    public List<String> threads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("liverecord"))
                .map(thread -> thread.getName() + "#" + thread.getId())
                .toList();
    }

    /** Where each writer is that does not wait for work. */
    @GET
    @Path("busy-writers")
    public List<String> busyWriters() {
        return Thread.getAllStackTraces().entrySet().stream()
                .filter(thread -> thread.getKey().getName().matches("liverecord-cable-(writer|streamer)"))
                .map(thread -> List.of(thread.getValue()).toString())
                .filter(stack -> stack.contains("io.liverecord.internal.cable.Writer"))
                .toList();
    }

    @POST
    @Path("session")
    public String startSession() {
        return request.getSession().getId();
    }

    @POST
    @Path("session-id")
    public String changeSessionId() {
        return request.changeSessionId();
    }
}
