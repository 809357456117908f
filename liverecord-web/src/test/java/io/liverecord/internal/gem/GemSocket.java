package io.liverecord.internal.gem;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.cable.CableConnection;
import io.liverecord.internal.cable.CableSubscription;
import io.liverecord.internal.cable.Frames;
import io.liverecord.internal.viewer.Caller;
import java.util.ArrayList;
import java.util.List;

/** Stands in for a connection, so that a test decides when it takes more. */
final class GemSocket implements CableConnection {
    private final Caller viewer;
    private final List<String> heard = new ArrayList<>();
    private final List<Runnable> waiting = new ArrayList<>();
    private boolean writable = true;

    GemSocket(Caller viewer) {
        this.viewer = viewer;
    }

    /** Each as its identifier and its message, with single quotes. */
    List<String> take() {
        List<String> taken = heard.stream().map(text -> text.replace('"', '\'')).toList();
        heard.clear();
        return taken;
    }

    void setWritable(boolean now) {
        writable = now;
        if (now) {
            waiting.forEach(Runnable::run);
            waiting.clear();
        }
    }

    @Override
    public Caller viewer() {
        return viewer;
    }

    @Override
    public void send(String confirmation) {
        heard.add(confirmation.replaceAll(".*:\"(\\w+)\",\"type\":\"confirm_subscription.*", "$1 confirmed"));
    }

    @Override
    public void sendItems(String identifier, List<String> jsonItems) {
        throw new AssertionError("The gem's client takes no lists");
    }

    @Override
    public void allowParts(String identifier) {
        throw new AssertionError("The gem's client cannot put parts together");
    }

    @Override
    public void sendMessage(String identifier, String json) {
        heard.add(identifier + " " + json);
    }

    @Override
    public void execute(int size, Runnable task) {
        task.run();
    }

    @Override
    public void reject(String identifier, CableSubscription subscription, Refusal reason) {
        heard.add(identifier + " rejected " + Frames.errorJson(reason));
    }

    @Override
    public boolean isWritable() {
        return writable;
    }

    @Override
    public void whenWritable(Runnable task) {
        waiting.add(task);
    }

    @Override
    public boolean isOpen() {
        return true;
    }

    @Override
    public void disconnect(String reason, boolean reconnect, String message) {
        throw new AssertionError("A refusal must leave the socket open");
    }
}
