package io.liverecord.spi;

/**
 * Hands the broadcasts and model feeds of chosen streams to another transport. Implement it in a CDI bean.
 *
 * <p>One node of a cluster runs an adapter at a time. Its methods are called one after the other on a thread of its
 * own, with a request context, no caller and no transaction. Writers and sockets never wait for it.
 */
public interface PushAdapter {
    /**
     * Names the streams that go out; nothing else does. It is asked again about once a second.
     * If it throws, the last answer stands.
     */
    void select(Selection selection) throws Exception;

    /**
     * Sends one message, after its commit and in its stream's order. If it throws, that message is lost.
     *
     * @param destination as given in {@link #select}
     * @param json what a channel's subscriber would receive
     */
    void push(String destination, String json) throws Exception;

    /** Collects the streams that go out. Model feeds hold what an anonymous viewer may see, unless {@link #as} is used. */
    interface Selection {
        /** Sends what {@link io.liverecord.Subscription#streamFrom} would get. */
        void streamFrom(String name, String destination);

        /**
         * Sends what {@link io.liverecord.Subscription#streamFor} would get in this channel.
         *
         * @param entity only its id is read, so a reference will do
         */
        void streamFor(Class<?> channel, Object entity, String destination);

        /**
         * A selection whose model feeds hold what this viewer may see. Everyone who can read their destinations then
         * sees that too.
         */
        Selection as(String viewerName, String... roles);

        /** A selection whose viewer is of this tenant, and not of the one that JPA falls back on off a request. */
        default Selection inTenant(String tenant) {
            throw new UnsupportedOperationException("This selection is not LiveRecord's, and knows no tenants.");
        }
    }
}
