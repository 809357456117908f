package io.liverecord.internal.cable;

import io.liverecord.internal.config.Settings;
import java.util.List;

/** What all connections have in common, so that each holds one reference. */
record Shared(
        Settings settings, List<CableChannel> channels, Pools pools, Time time, JsonInput json, Counters counters) {}
