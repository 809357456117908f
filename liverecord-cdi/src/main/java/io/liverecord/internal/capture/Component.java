package io.liverecord.internal.capture;

/** Lends {@code java:comp} to a thread that has none. */
public interface Component {
    void run(Runnable work);
}
