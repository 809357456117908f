package io.liverecord.internal.push;

import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.viewer.Caller;
import java.util.List;

/**
 * One stream on its way to one destination.
 *
 * @param stream as the log names it
 * @param filters the records that report to it
 */
record Route(String stream, String destination, Caller viewer, List<Filter> filters) {}
