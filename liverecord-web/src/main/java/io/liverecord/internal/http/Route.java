package io.liverecord.internal.http;

import java.io.IOException;

/**
 * Serves the addresses that begin with one segment under {@code liverecord.path}. Implementations are found as CDI
 * beans. Foreign origins, preflights and wrong credentials are dealt with before a route is called.
 */
public interface Route {
    /** The first segment, such as {@code records}. */
    String name();

    /** @throws io.liverecord.internal.Refusal to answer with its status and JSON; any other failure is a 500 */
    void serve(Exchange exchange) throws IOException;
}
